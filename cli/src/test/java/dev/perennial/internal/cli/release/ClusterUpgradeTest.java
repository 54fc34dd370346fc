package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.FETCHED;
import static dev.perennial.internal.cli.release.FixtureWeb.LEASED;
import static dev.perennial.internal.cli.release.FixtureWeb.OBSERVED;
import static dev.perennial.internal.cli.release.FixtureWeb.SEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Restores the tables, topics and archive that the release wrote into a real Cassandra and Kafka. */
class ClusterUpgradeTest {
    private final String name = ClusterServers.uniqueName();
    private final String prefix = name + ".";

    /** One test, since creating the tables takes most of the time. */
    @Test
    void readsWhatTheReleaseReadAndResumesTheCrawl(@TempDir Path scratch) throws Exception {
        ClusterServers.startBoth();
        KafkaDump topics = ReleaseFixtures.json("cluster/kafka.json", KafkaDump.class);
        assertThat(topics.topicsWithUnreadMessages()).hasSize(7);
        topics.restore(prefix);
        ReleaseFixtures.json("cluster/cassandra.json", CassandraDump.class)
                .restore(name, topics.inboxId(), KafkaDump.inboxId(prefix));
        StoredCrawl crawl = StoredCrawl.onCluster(
                ZipFiles.unpack(ReleaseFixtures.file("cluster/data.zip"), scratch.resolve("data")), name);
        Transcript released = Transcript.read(ReleaseFixtures.file("cluster/transcript.txt"));

        try (FixtureWeb web = new FixtureWeb(FixtureWeb.LAST_RECORDED_EDITION + 1);
                RunningCommand console = crawl.startConsole()) {
            ReleaseFixtures.assertNoneLost(
                    released.facts(),
                    Transcript.record(released.outputs().keySet(), crawl, console.console())
                            .facts());
            resume(crawl, web, console, released);
        }
        assertGroupsHaveReadTheirTopics();
    }

    private static void resume(StoredCrawl crawl, FixtureWeb web, RunningCommand console, Transcript released)
            throws IOException {
        try (RunningCommand parser = crawl.start("parser", web);
                RunningCommand estimator = crawl.start("estimator", web)) {
            // No fetcher runs yet, so these versions can come only from the release's messages.
            for (String url : List.of(OBSERVED + "/", FETCHED + "/")) {
                parser.waiting("the version of " + url)
                        .until(() -> !console.console().visits(url).isEmpty());
                assertThat(crawl.run("cat", url).out()).contains("This is " + url);
            }
            try (RunningCommand scheduler = crawl.start("scheduler", web);
                    RunningCommand fetcher = crawl.start("fetcher", web)) {
                new ResumedCrawlChecks(crawl, web, console, released)
                        .assertNothingLostOrDoubled(List.of(SEEDED + "/", OBSERVED + "/", FETCHED + "/", LEASED + "/"));

                Set<String> facts = new TreeSet<>();
                Map.of(
                                "scheduler",
                                scheduler,
                                "fetcher",
                                fetcher,
                                "parser",
                                parser,
                                "estimator",
                                estimator,
                                "console",
                                console)
                        .forEach((role, process) -> facts.addAll(MonitorFacts.read(role, process)));
                ReleaseFixtures.assertPinsHold("monitor-cluster.txt", facts);
            }
        }
    }

    /** Fails if a topic or a consumer group has a new name. */
    private void assertGroupsHaveReadTheirTopics() throws ExecutionException, InterruptedException {
        assertThat(KafkaDump.of(prefix).topicsWithUnreadMessages())
                .doesNotContain("seeds", "fetch-tasks", "fetch-results", "observations");
    }
}
