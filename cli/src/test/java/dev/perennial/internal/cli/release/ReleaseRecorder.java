package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.SHOP;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import com.google.protobuf.CodedOutputStream;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Writes the fixtures and pins. {@code format-1/record} runs it with the release's classes, so it and the classes that it
 * uses must not import the product's.
 */
final class ReleaseRecorder {
    private static final String CLUSTER_NAME = "format1";

    private final Path fixtures;
    private final Path scratch;

    private ReleaseRecorder(Path fixtures, Path scratch) {
        this.fixtures = fixtures;
        this.scratch = scratch;
    }

    /** Takes the directory to write and a scratch directory. */
    public static void main(String[] args) {
        try {
            ClusterServers.startBoth();
            ReleaseRecorder recorder = new ReleaseRecorder(Path.of(args[0]), Path.of(args[1]));
            recorder.pin("command-line.txt", CommandLineFacts.read(recorder.scratch));
            recorder.pin("protobuf.txt", ProtobufFacts.read());
            recorder.recordJsonTypes();
            recorder.recordEmbedded();
            recorder.recordCluster();
        } catch (Exception e) {
            System.err.println(Throwables.getStackTraceAsString(e));
            // The servers' and commands' threads would keep the JVM alive.
            System.exit(1);
        }
        System.exit(0);
    }

    private void recordJsonTypes() throws IOException, ReflectiveOperationException {
        Map<String, Class<?>> records = new TreeMap<>();
        Map<String, Class<?>> enums = new TreeMap<>();
        for (String line : Files.readAllLines(fixtures.resolve("release-classes.txt"))) {
            if (!line.startsWith("#")) {
                List<String> words = Splitter.on(' ').splitToList(line);
                Class<?> type = Class.forName("dev.perennial.internal." + words.get(1));
                (type.isEnum() ? enums : records).put(words.get(0), type);
            }
        }
        Method write = records.remove("writer").getMethod("write", Object.class);
        Function<Object, String> writer = value -> {
            try {
                return (String) write.invoke(null, value);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
        pin("json-keys.txt", JsonRecordFacts.of(records, writer));
        pin(
                "json-words.txt",
                enums.entrySet().stream()
                        .map(named -> named.getKey() + " "
                                + writer.apply(named.getValue().getEnumConstants()))
                        .toList());
    }

    private void recordEmbedded() throws Exception {
        StoredCrawl crawl = StoredCrawl.embedded(scratch.resolve("embedded"));
        try (FixtureWeb web = new FixtureWeb(0)) {
            FixtureCrawlSteps steps = new FixtureCrawlSteps(crawl, web);
            steps.crawlAndCapture(() -> spoolBadMessage(crawl.data().resolve("spool")));
            steps.leaveSeedAndCommand();
            ZipFiles.pack(crawl.data(), fixtures.resolve("embedded/data.zip"));
            recordTranscript(crawl, "embedded");

            pin(
                    "capture-report.txt",
                    new TreeSet<>(JsonFacts.types("", JsonFacts.parse(crawl.capture(web, SHOP + "/")))
                            .toList()));
            try (RunningCommand running = crawl.start("crawl", web)) {
                running.waiting("a running crawl")
                        .until(() -> running.console()
                                .status()
                                .path("state")
                                .asText()
                                .equals("running"));
                pin("monitor-embedded.txt", MonitorFacts.read("crawl", running));
                pin("routes.txt", RouteFacts.read(running.console()));
            }
        }
    }

    /** No command sends a message that cannot be read, so this writes the spool's file itself. */
    private static Path spoolBadMessage(Path spool) throws IOException {
        Path partial = spool.resolve("bad.partial");
        try (var file = Files.newOutputStream(partial)) {
            CodedOutputStream out = CodedOutputStream.newInstance(file);
            out.writeUInt32NoTag(1);
            out.writeStringNoTag("scheduler-inbox");
            out.writeStringNoTag("not a message");
            out.flush();
        }
        return Files.move(partial, spool.resolve("bad.messages"));
    }

    private void recordCluster() throws Exception {
        StoredCrawl crawl = StoredCrawl.onCluster(scratch.resolve("cluster"), CLUSTER_NAME);
        String prefix = CLUSTER_NAME + ".";
        try (FixtureWeb web = new FixtureWeb(0)) {
            FixtureCrawlSteps steps = new FixtureCrawlSteps(crawl, web);
            steps.crawlAndCapture(() -> {
                KafkaDump.produce(prefix + "scheduler-inbox", "not a message");
                return null;
            });
            steps.leaveWorkInEveryStage(prefix);
            steps.leaveSeedAndCommand();
            ZipFiles.pack(crawl.data(), fixtures.resolve("cluster/data.zip"));
            var json = JsonFacts.MAPPER.writerWithDefaultPrettyPrinter();
            json.writeValue(fixtures.resolve("cluster/kafka.json").toFile(), KafkaDump.of(prefix));
            json.writeValue(fixtures.resolve("cluster/cassandra.json").toFile(), CassandraDump.of(CLUSTER_NAME));
            recordTranscript(crawl, "cluster");

            Set<String> monitorFacts = new TreeSet<>();
            for (String role : List.of("scheduler", "fetcher", "parser", "estimator", "console")) {
                try (RunningCommand running = crawl.start(role, web)) {
                    monitorFacts.addAll(MonitorFacts.read(role, running));
                }
            }
            pin("monitor-cluster.txt", monitorFacts);
        }
    }

    private void recordTranscript(StoredCrawl crawl, String place) throws IOException {
        try (RunningCommand running = crawl.startConsole()) {
            HttpEndpoint console = running.console();
            Transcript.record(TranscriptRequests.of(crawl, console), crawl, console)
                    .write(fixtures.resolve(place).resolve("transcript.txt"));
        }
    }

    private void pin(String name, Collection<String> facts) throws IOException {
        Files.write(fixtures.resolve("pins").resolve(name), facts);
    }
}
