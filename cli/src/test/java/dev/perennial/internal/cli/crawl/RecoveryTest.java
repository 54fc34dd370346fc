package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.bus.BackendSettings;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Layout;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Layouts;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The restores of docs/operations.md, and the refusals that guard a crawl's data. */
class RecoveryTest {
    @TempDir
    Path directory;

    @Test
    void anEmbeddedCrawlGoesOnFromACopyOfItsDirectory() throws IOException {
        Path original = directory.resolve("original");
        Path copy = directory.resolve("copy");
        try (SmallSite first = new SmallSite(3);
                SmallSite second = new SmallSite(2)) {
            crawlOnce(Map.of("DATA", original), first.url("/0"));
            try (Stream<Path> files = Files.walk(original)) {
                for (Path file : files.toList()) {
                    Files.copy(file, copy.resolve(original.relativize(file)));
                }
            }
            MoreFiles.deleteRecursively(original, RecursiveDeleteOption.ALLOW_INSECURE);

            goesOnWithoutRepeating(Map.of("DATA", copy), first, second);
        }
    }

    @Test
    void aClusterGoesOnWithoutItsTopicsButNotWithAnotherLayout() throws Exception {
        Map<String, Object> cluster = newCluster();
        try (SmallSite first = new SmallSite(3);
                SmallSite second = new SmallSite(2);
                Admin admin = Admin.create(Map.of("bootstrap.servers", ClusterServers.kafka()))) {
            crawlOnce(cluster, first.url("/0"));
            List<String> topics = Topic.ALL.stream()
                    .map(topic -> cluster.get("TOPIC_PREFIX") + topic.name())
                    .toList();
            admin.deleteTopics(topics).all().get();
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> Collections.disjoint(admin.listTopics().names().get(), topics));

            goesOnWithoutRepeating(cluster, first, second);
        }
        everyRoleRefusesAnotherLayout(cluster);
    }

    private static void everyRoleRefusesAnotherLayout(Map<String, Object> cluster) {
        List<String> roles = List.of("scheduler", "fetcher", "parser", "estimator", "console");
        for (String role : roles) {
            refuses(
                    command(cluster).execute(role, "--partitions=2", "--for=1s", "--http=127.0.0.1:0"),
                    "--partitions is 2");
        }
        Settings settings = Settings.DEFAULTS
                .with(BackendSettings.KAFKA, ClusterServers.kafka())
                .with(BackendSettings.CASSANDRA, ClusterServers.cassandra())
                .with(BackendSettings.KEYSPACE, cluster.get("KEYSPACE").toString())
                .with(BackendSettings.TOPIC_PREFIX, cluster.get("TOPIC_PREFIX").toString());
        try (Backend backend = Backend.visit(settings)) {
            Layout layout = Layouts.read(backend.store()).orElseThrow();
            ByteString newer = layout.toBuilder().setFormatVersion(99).build().toByteString();
            assertThat(backend.store()
                            .compareAndSet(Key.of(Table.MANIFESTS, "layout", ""), layout.toByteString(), newer))
                    .isTrue();
        }
        for (String role : roles) {
            refuses(command(cluster).execute(role, "--for=1s", "--http=127.0.0.1:0"), "has format 99");
        }
    }

    private static void refuses(Perennial.Result result, String reason) {
        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).contains(reason);
    }

    /** The new seeds are the first messages of a new inbox, which an old offset would pass over. */
    private static void goesOnWithoutRepeating(Map<String, Object> place, SmallSite first, SmallSite second) {
        crawlOnce(place, second.url("/0"));

        assertThat(second.fetched()).containsExactly(0, 1);
        assertThat(first.fetched()).containsExactly(0, 1, 2);
        assertThat(command(place).execute("cat", first.url("/1")).out()).contains("href=2");
        assertThat(command(place).execute("status", "--json").out()).contains("\"pages\":5");
    }

    private static void crawlOnce(Map<String, Object> place, String seed) {
        Perennial.Result crawl = command(place).execute("crawl", seed, "--once", "--for=4m", "--delay=0", "--http=off");
        assertThat(crawl.err()).contains("Finished in");
    }

    private Map<String, Object> newCluster() {
        ClusterServers.startBoth();
        String name = ClusterServers.uniqueName();
        return Map.of(
                "KAFKA",
                ClusterServers.kafka(),
                "CASSANDRA",
                ClusterServers.cassandra(),
                "KEYSPACE",
                name,
                "TOPIC_PREFIX",
                name + ".",
                "PARTITIONS",
                1,
                "DATA",
                directory);
    }

    private static Perennial command(Map<String, Object> variables) {
        Perennial perennial = new Perennial();
        variables.forEach((name, value) -> perennial.withVariable("PERENNIAL_" + name, value));
        return perennial;
    }
}
