package dev.perennial.internal.cli.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs reading and operator commands against one crawl. */
record ScenarioCommands(List<Object> storageFlags) {
    private static final ObjectMapper JSON = new ObjectMapper();

    record Event(String id, String url, long timeMs, String kind) {}

    Object[] arguments(Object... words) {
        return Stream.concat(Stream.of(words), storageFlags.stream()).toArray();
    }

    /** Requires success, and returns the output. */
    String run(Object... words) {
        Perennial.Result result = Perennial.run(arguments(words));
        assertThat(result.status())
                .as("%s, which wrote: %s", List.of(words), result.err())
                .isZero();
        return result.out();
    }

    List<JsonNode> json(Object... words) {
        return run(words).lines().map(ScenarioCommands::parse).toList();
    }

    /** The events of each URL in order, without the repeats that at-least-once delivery allows. */
    Map<String, List<Event>> events() {
        return json("changes").stream()
                .map(event -> new Event(
                        event.path("id").asText(),
                        event.path("url").asText(),
                        Instant.parse(event.path("time").asText()).toEpochMilli(),
                        event.path("kind").asText()))
                .distinct()
                .collect(Collectors.groupingBy(Event::url));
    }

    private static JsonNode parse(String line) {
        try {
            return JSON.readTree(line);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
