package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.FETCHED;
import static dev.perennial.internal.cli.release.FixtureWeb.LEASED;
import static dev.perennial.internal.cli.release.FixtureWeb.NEWS;
import static dev.perennial.internal.cli.release.FixtureWeb.OBSERVED;
import static dev.perennial.internal.cli.release.FixtureWeb.PAUSED;
import static dev.perennial.internal.cli.release.FixtureWeb.SEEDED;
import static dev.perennial.internal.cli.release.FixtureWeb.SHOP;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** The steps that make the stored crawl. */
record FixtureCrawlSteps(StoredCrawl crawl, FixtureWeb web) {
    private static final List<String> FIRST_PASS = List.of(
            NEWS + "/news",
            NEWS + "/about",
            NEWS + "/old",
            NEWS + "/moved",
            NEWS + "/away",
            NEWS + "/removed",
            NEWS + "/notes.txt",
            NEWS + "/broken",
            NEWS + "/listed",
            SHOP + "/prices",
            SHOP + "/hours",
            SHOP + "/missing",
            PAUSED + "/");

    /** Three editions of the web, an operator's commands, a dead letter, a backlog and two captures. */
    void crawlAndCapture(Callable<?> sendBadMessage) throws Exception {
        try (RunningCommand running = crawl.start("crawl", web, NEWS + "/", SHOP + "/", PAUSED + "/")) {
            HttpEndpoint console = running.console();
            for (String url : FIRST_PASS) {
                running.waiting(url).until(() -> !console.visits(url).isEmpty());
            }
            awaitIdle(running);
            for (int edition = 1; edition <= FixtureWeb.LAST_RECORDED_EDITION; edition++) {
                web.publish(edition);
                for (String url : List.of(NEWS + "/news", NEWS + "/about", NEWS + "/old", NEWS + "/notes.txt")) {
                    int visits = console.visits(url).size();
                    crawl.run("refetch", url);
                    running.waiting("a revisit of " + url)
                            .until(() -> console.visits(url).size() > visits);
                }
                awaitIdle(running);
            }
            revisitUntilRanked(running, NEWS + "/");
            crawl.run("reweigh", NEWS + "/news", 5);
            crawl.run("remove", NEWS + "/removed");
            crawl.run("budget", "500/s");
            crawl.run("pause", "127.0.14.3");
            running.waiting("the pause")
                    .until(() -> console.get("/api/v1/sites/127.0.14.3")
                            .path("state")
                            .asText()
                            .equals("paused"));
            crawl.run(Stream.concat(Stream.of("seed"), FixtureWeb.BACKLOG.stream())
                    .toArray());
            sendBadMessage.call();
            running.waiting("the backlog")
                    .until(() -> console.status().path("unfetched").asInt() == FixtureWeb.BACKLOG.size());
            running.waiting("the dead letter")
                    .until(() -> !crawl.jsonLines("dead-letters").isEmpty());
            awaitIdle(running);
        }
        web.publish(1);
        crawl.capture(web, SHOP + "/");
        web.publish(FixtureWeb.LAST_RECORDED_EDITION);
        crawl.capture(web, SHOP + "/");
    }

    /** The ranks for the queries are built once a minute, and a page learns its own at its next visit. */
    private void revisitUntilRanked(RunningCommand running, String url) {
        running.waiting("the ranks of " + url)
                .pollInterval(Duration.ofSeconds(10))
                .until(() -> {
                    crawl.run("refetch", url);
                    return !running.console().page(url).at("/search/terms").isEmpty();
                });
    }

    /** Stops the roles from the last stage to the first, so that each leaves a message in its topic. */
    void leaveWorkInEveryStage(String topicPrefix) throws IOException {
        try (RunningCommand scheduler = crawl.start("scheduler", web)) {
            try (RunningCommand fetcher = crawl.start("fetcher", web)) {
                try (RunningCommand parser = crawl.start("parser", web)) {
                    seedUntilQueued(OBSERVED, parser, topicPrefix, "observations");
                }
                seedUntilQueued(FETCHED, fetcher, topicPrefix, "fetch-results");
            }
            seedUntilQueued(LEASED, scheduler, topicPrefix, "fetch-tasks");
        }
    }

    private void seedUntilQueued(String site, RunningCommand sender, String topicPrefix, String topic) {
        crawl.run("seed", site + "/");
        sender.waiting(site + " in " + topic)
                .until(() -> KafkaDump.of(topicPrefix).holds(topic, site));
    }

    /** These wait in the spool or in the topics, since no scheduler runs. */
    void leaveSeedAndCommand() {
        crawl.run("seed", SEEDED + "/");
        crawl.run("reweigh", NEWS + "/about", 3);
    }

    private static void awaitIdle(RunningCommand running) {
        HttpEndpoint console = running.console();
        running.waiting("an idle crawl")
                .until(
                        console::status,
                        status -> status.path("in_flight").asInt() == 0
                                && status.path("lag").valueStream().allMatch(lag -> lag.asInt() == 0));
    }
}
