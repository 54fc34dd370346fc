package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.CommandLines;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.runtime.backend.BackendConfig;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real crawl of the {@link HarbourSite}, running until it is stopped. */
final class HarbourCrawl implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final HarbourSite site = new HarbourSite();
    /** After the first fetch of every page, and before the edit. */
    final Instant beforeEdit;

    private final List<Object> storage;
    private final Perennial command = new Perennial();
    private final CompletableFuture<Perennial.Result> result;

    /** Returns once the edit has been seen and the unchanged pages have been revisited. */
    HarbourCrawl(Object... storageFlags) throws IOException {
        storage = List.of(storageFlags);
        if (BackendConfig.from(CommandLines.storageOf(storage)).isCluster()) {
            command.withVariable("PERENNIAL_PARTITIONS", 2);
        }
        result = command.start(withStorage(
                "crawl",
                site.url(""),
                "--delay=0",
                "--min-interval=1s",
                "--max-interval=2s",
                "--exclude=/outside",
                "--http=127.0.0.1:0"));
        awaitOutput(out -> out.lines().count() == 8, "changes");
        beforeEdit = Instant.now();
        site.edit();
        awaitOutput(out -> out.contains("\"kind\":\"changed\"") && out.contains("\"kind\":\"gone\""), "changes");
        awaitOutput(out -> out.contains("not_modified"), "history", "--all", site.url("etag"));
        awaitOutput(out -> out.contains("identical"), "history", "--all", site.url("plain"));
    }

    Perennial.Result run(Object... args) {
        return Perennial.run(withStorage(args));
    }

    Object[] withStorage(Object... args) {
        return Stream.concat(Stream.of(args), storage.stream()).toArray();
    }

    /** What a command that must succeed prints. */
    String out(Object... args) {
        Perennial.Result done = run(args);
        assertThat(done.status()).as(done.err()).isZero();
        return done.out();
    }

    List<JsonObject> json(Object... args) {
        return out(args).lines().map(JsonObject::new).toList();
    }

    void awaitOutput(Predicate<String> condition, Object... args) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(200))
                .failFast(() -> assertThat(result).as(command.err()).isNotDone())
                .until(() -> run(args).out(), condition);
    }

    String consoleUrl() {
        return consoleUrl(command);
    }

    static String consoleUrl(Perennial command) {
        Pattern line = Pattern.compile("console is at (https?://\\S+/)");
        return await().atMost(PATIENCE)
                .until(() -> line.matcher(command.err()).results().findFirst(), Optional::isPresent)
                .orElseThrow()
                .group(1);
    }

    void stop() {
        command.stop();
        assertThat(result.join().status()).as(command.err()).isZero();
    }

    @Override
    public void close() throws IOException {
        stop();
        site.close();
    }
}
