package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.proto.Layout;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.LayoutRow;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The restores of docs/operations/maintenance.md, and the refusals that guard a crawl's data. */
class RecoveryTest {
    @TempDir
    Path directory;

    @Test
    void anEmbeddedCrawlGoesOnFromACopyOfItsDirectory() throws IOException {
        Path original = directory.resolve("original");
        Path copy = directory.resolve("copy");
        try (SmallSite first = new SmallSite(3);
                SmallSite second = new SmallSite(2)) {
            crawlOnce(embedded(original), first.url("/0"));
            try (Stream<Path> files = Files.walk(original)) {
                for (Path file : files.toList()) {
                    Files.copy(file, copy.resolve(original.relativize(file)));
                }
            }
            MoreFiles.deleteRecursively(original, RecursiveDeleteOption.ALLOW_INSECURE);

            goesOnWithoutRepeating(embedded(copy), first, second);
        }
    }

    @Test
    void aClusterGoesOnWithoutItsTopicsButNotWithAnotherLayout() throws Exception {
        ClusterPlace place = ClusterPlace.create(directory);
        Supplier<Perennial> cluster = () -> place.configure(new Perennial(), 1);
        try (SmallSite first = new SmallSite(3);
                SmallSite second = new SmallSite(2);
                Admin admin = Admin.create(Map.of("bootstrap.servers", ClusterServers.kafka()))) {
            crawlOnce(cluster, first.url("/0"));
            List<String> topics = Topic.ALL.stream()
                    .map(topic -> place.topicPrefix() + topic.name())
                    .toList();
            admin.deleteTopics(topics).all().get();
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> Collections.disjoint(admin.listTopics().names().get(), topics));

            goesOnWithoutRepeating(cluster, first, second);
        }
        everyRoleRefusesAnotherLayout(place, cluster);
    }

    private static void everyRoleRefusesAnotherLayout(ClusterPlace place, Supplier<Perennial> cluster) {
        List<String> roles = List.of("scheduler", "fetcher", "parser", "estimator", "console");
        for (String role : roles) {
            refuses(
                    cluster.get().execute(role, "--partitions=2", "--for=1s", "--http=127.0.0.1:0"),
                    "--partitions is 2");
        }

        try (CrawlBackend backend = CrawlBackend.attach(BackendConfig.from(place.settings()))) {
            Layout layout = LayoutRow.read(backend.store()).orElseThrow();
            ByteString newer = layout.toBuilder().setFormatVersion(99).build().toByteString();
            assertThat(backend.store()
                            .compareAndSet(RowKey.of(StoreTable.MANIFESTS, "layout", ""), layout.toByteString(), newer))
                    .isTrue();
        }
        for (String role : roles) {
            refuses(cluster.get().execute(role, "--for=1s", "--http=127.0.0.1:0"), "has format 99");
        }
    }

    private static void refuses(Perennial.Result result, String reason) {
        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).contains(reason);
    }

    /** The new seeds are the first messages of a new inbox, which an old offset would pass over. */
    private static void goesOnWithoutRepeating(Supplier<Perennial> place, SmallSite first, SmallSite second) {
        crawlOnce(place, second.url("/0"));

        assertThat(second.fetched()).containsExactly(0, 1);
        assertThat(first.fetched()).containsExactly(0, 1, 2);
        assertThat(place.get().execute("cat", first.url("/1")).out()).contains("href=2");
        assertThat(place.get().execute("status", "--json").out()).contains("\"pages\":5");
    }

    private static void crawlOnce(Supplier<Perennial> place, String seed) {
        Perennial.Result crawl = place.get().execute("crawl", seed, "--once", "--for=4m", "--delay=0", "--http=off");
        assertThat(crawl.err()).contains("Finished in");
    }

    private static Supplier<Perennial> embedded(Path data) {
        return () -> new Perennial().withVariable("PERENNIAL_DATA", data);
    }
}
