package dev.perennial.internal.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that {@code format-1/record} wrote with the release. */
final class ReleaseFixtures {
    private ReleaseFixtures() {}

    static Path file(String name) {
        return Path.of(System.getProperty("perennial.root"), "cli/src/test/resources/format-1", name);
    }

    static <T> T json(String name, Class<T> type) throws IOException {
        return JsonFacts.MAPPER.readValue(file(name).toFile(), type);
    }

    static void assertPinsHold(String pins, Set<String> present) throws IOException {
        assertNoneLost(Files.readAllLines(file("pins/" + pins)), present);
    }

    /** Additions pass. */
    static void assertNoneLost(Collection<String> released, Set<String> present) {
        assertThat(released).isNotEmpty();
        List<String> lost =
                released.stream().filter(fact -> !present.contains(fact)).toList();
        assertThat(lost)
                .withFailMessage(() ->
                        "True of the release, but no longer:\n" + firstOf(lost.stream()) + "\nNew since the release:\n"
                                + firstOf(present.stream().filter(fact -> !released.contains(fact))))
                .isEmpty();
    }

    private static String firstOf(Stream<String> facts) {
        return facts.limit(60).collect(Collectors.joining("\n  ", "  ", ""));
    }
}
