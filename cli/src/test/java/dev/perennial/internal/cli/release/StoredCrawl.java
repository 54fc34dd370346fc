package dev.perennial.internal.cli.release;

import static com.google.common.base.Preconditions.checkState;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs commands on one crawl, embedded or on the test servers. */
record StoredCrawl(Path data, Map<String, String> variables) {
    static StoredCrawl embedded(Path data) {
        return new StoredCrawl(data, Map.of("PERENNIAL_DATA", data.toString()));
    }

    /** The name is that of the keyspace, and with a dot the prefix of the topics. */
    static StoredCrawl onCluster(Path data, String name) {
        return new StoredCrawl(
                data,
                Map.of(
                        "PERENNIAL_DATA",
                        data.toString(),
                        "PERENNIAL_KAFKA",
                        ClusterServers.kafka(),
                        "PERENNIAL_CASSANDRA",
                        ClusterServers.cassandra(),
                        "PERENNIAL_KEYSPACE",
                        name,
                        "PERENNIAL_TOPIC_PREFIX",
                        name + ".",
                        "PERENNIAL_PARTITIONS",
                        "2"));
    }

    /** Fails unless the command succeeds. */
    Perennial.Result run(Object... args) {
        Perennial.Result result = configured().execute(args);
        checkState(result.status() == 0, "%s ended with %s: %s", List.of(args), result.status(), result.err());
        return result;
    }

    List<JsonNode> jsonLines(Object... args) {
        return run(args).out().lines().map(JsonFacts::parse).toList();
    }

    RunningCommand startConsole() {
        return new RunningCommand(configured(), List.of("console", "--http=127.0.0.1:0", "--monitor=127.0.0.1:0"));
    }

    /** Starts {@code crawl} or a role. Settings are not stored, so these are given at every start. */
    RunningCommand start(String command, FixtureWeb web, String... more) throws IOException {
        // A file of its own, since a role that has just been started may still be reading the last one.
        Path queries = Files.createTempFile(data.getParent(), "queries", ".csv");
        Files.writeString(queries, "harbour,30\ntide tables,20\nferry,5\n");
        List<String> args = new ArrayList<>(List.of(
                command,
                "--http=127.0.0.1:0",
                "--monitor=127.0.0.1:0",
                "--order=pagerank",
                // So that some sites are parked in the store.
                "--sites-in-memory=2",
                "--queries=" + queries,
                "--min-interval=1h",
                "--max-interval=30d"));
        args.addAll(web.flags());
        args.addAll(List.of(more));
        return new RunningCommand(configured(), args);
    }

    /** Captures a site, and returns the report as JSON. */
    String capture(FixtureWeb web, String url) {
        return run(Stream.concat(Stream.of("capture", url, "--json"), web.flags().stream())
                        .toArray())
                .out();
    }

    private Perennial configured() {
        Perennial perennial = new Perennial();
        variables.forEach(perennial::withVariable);
        return perennial;
    }
}
