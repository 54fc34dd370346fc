package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.SEEDED;
import static dev.perennial.internal.cli.release.FixtureWeb.SHOP;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a data directory that the release wrote. */
class EmbeddedUpgradeTest {
    private final FixtureWeb web = new FixtureWeb(FixtureWeb.LAST_RECORDED_EDITION + 1);
    private StoredCrawl crawl;
    private Transcript released;

    @BeforeEach
    void unpack(@TempDir Path scratch) throws IOException {
        crawl = StoredCrawl.embedded(
                ZipFiles.unpack(ReleaseFixtures.file("embedded/data.zip"), scratch.resolve("data")));
        released = Transcript.read(ReleaseFixtures.file("embedded/transcript.txt"));
    }

    @AfterEach
    void closeWeb() throws IOException {
        web.close();
    }

    @Test
    void readsWhatTheReleaseRead() throws IOException {
        try (RunningCommand console = crawl.startConsole()) {
            ReleaseFixtures.assertNoneLost(
                    released.facts(),
                    Transcript.record(released.outputs().keySet(), crawl, console.console())
                            .facts());
        }
    }

    @Test
    void resumesTheCrawlAndKeepsItsMetricsAndRoutes() throws IOException {
        try (RunningCommand running = crawl.start("crawl", web)) {
            new ResumedCrawlChecks(crawl, web, running, released).assertNothingLostOrDoubled(List.of(SEEDED + "/"));

            ReleaseFixtures.assertPinsHold("monitor-embedded.txt", MonitorFacts.read("crawl", running));
            ReleaseFixtures.assertPinsHold("routes.txt", RouteFacts.read(running.console()));
        }
    }

    @Test
    void comparesACaptureWithTheStoredOne() throws IOException {
        JsonNode stored = JsonFacts.parse(
                        released.outputs().get("GET /api/v1/captures").get(1))
                .at("/captures/0");

        JsonNode report = JsonFacts.parse(crawl.capture(web, SHOP + "/"));

        assertThat(report.get("previous")).isEqualTo(stored.get("id"));
        assertThat(report.get("unchanged").asInt()).isEqualTo(3);
        ReleaseFixtures.assertPinsHold(
                "capture-report.txt", JsonFacts.types("", report).collect(Collectors.toSet()));
    }
}
