package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.NEWS;
import static dev.perennial.internal.cli.release.FixtureWeb.PAUSED;
import static dev.perennial.internal.cli.release.FixtureWeb.SHOP;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Checks a stored crawl that runs again, on a web where one page has been edited since. */
record ResumedCrawlChecks(StoredCrawl crawl, FixtureWeb web, RunningCommand running, Transcript released) {
    /** The recording is dated before this, and every run of the tests after it. */
    private static final Instant AFTER_RECORDING = Instant.parse("2024-03-02T00:00:00Z");

    private static final List<String> LIVE_PAGES = List.of(
            NEWS + "/",
            NEWS + "/news",
            NEWS + "/about",
            NEWS + "/moved",
            NEWS + "/notes.txt",
            NEWS + "/listed",
            NEWS + "/sitemap.xml",
            SHOP + "/",
            SHOP + "/prices",
            SHOP + "/hours");

    /** @param pendingPages those that only an unread message knows or holds */
    void assertNothingLostOrDoubled(List<String> pendingPages) {
        HttpEndpoint console = running.console();
        awaitVisits(LIVE_PAGES);
        awaitEvents(pendingPages);
        running.waiting("the unread reweigh")
                .until(() -> console.page(NEWS + "/about").path("weight").asInt() == 3);
        assertOperatorCommandsHold(console);

        crawl.run("resume", "127.0.14.3");
        awaitVisits(List.of(PAUSED + "/"));
        awaitEvents(FixtureWeb.BACKLOG);
        awaitEvents(List.of(NEWS + "/news"));
        running.waiting("an idle crawl")
                .until(
                        console::status,
                        status -> status.path("unfetched").asInt()
                                                + status.path("due").asInt()
                                                + status.path("in_flight").asInt()
                                        == 0
                                && status.path("lag").valueStream().allMatch(lag -> lag.asInt() == 0));

        assertEvents(Stream.concat(pendingPages.stream(), FixtureWeb.BACKLOG.stream())
                .toList());
        assertStoredVersionsAreUsed(console);
        assertThat(web.requests(NEWS + "/removed")).isEmpty();
        assertThat(web.requests(NEWS + "/private")).isEmpty();
        assertThat(crawl.jsonLines("dead-letters"))
                .hasSameSizeAs(released.outputs().get("dead-letters"));
    }

    private void assertOperatorCommandsHold(HttpEndpoint console) {
        assertThat(FixtureWeb.BACKLOG).allMatch(url -> web.requests(url).isEmpty(), "not requested while paused");
        assertThat(console.get("/api/v1/sites/127.0.14.3").path("state").asText())
                .isEqualTo("paused");
        assertThat(console.page(NEWS + "/news").path("weight").asInt()).isEqualTo(5);
        assertThat(console.status().at("/rate/budget_per_second").asInt()).isEqualTo(500);
    }

    private void assertEvents(List<String> newPages) {
        List<JsonNode> events = crawl.jsonLines("changes");
        assertThat(events)
                .extracting(event -> event.get("id"))
                .doesNotHaveDuplicates()
                .startsWith(released.outputs().get("changes").stream()
                        .map(line -> JsonFacts.parse(line).get("id"))
                        .toArray(JsonNode[]::new));
        assertThat(newEvents())
                .extracting(event ->
                        event.get("kind").asText() + " " + event.get("url").asText())
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                Stream.of("changed " + NEWS + "/news"),
                                newPages.stream().map(url -> "new " + url))
                        .toList());
        assertThat(newEvents())
                .filteredOn(event -> event.get("kind").asText().equals("changed"))
                .singleElement()
                .satisfies(edit -> {
                    assertThat(edit.get("removed"))
                            .extracting(JsonNode::asText)
                            .containsExactly(FixtureWeb.HEADLINES.get(2));
                    assertThat(edit.get("added"))
                            .extracting(JsonNode::asText)
                            .containsExactly(FixtureWeb.HEADLINES.get(3));
                });
    }

    private void assertStoredVersionsAreUsed(HttpEndpoint console) {
        assertThat(console.visits(NEWS + "/about").get(0).path("status").asText())
                .isEqualTo("not_modified");
        assertThat(crawl.run("cat", NEWS + "/about").out()).contains("by the harbour");
        assertThat(crawl.jsonLines("history", "--json", NEWS + "/news").stream()
                        .map(version -> crawl.run(
                                        "cat",
                                        NEWS + "/news",
                                        "--at",
                                        version.get("time").asText())
                                .out())
                        .toList())
                .zipSatisfy(
                        Lists.reverse(FixtureWeb.HEADLINES),
                        (page, headline) -> assertThat(page).contains(headline));
        assertThat(LIVE_PAGES)
                .allSatisfy(url -> assertThat(console.page(url).has("next_visit"))
                        .as("%s has a next visit", url)
                        .isTrue());
    }

    private void awaitVisits(List<String> urls) {
        for (String url : urls) {
            running.waiting("a new visit to " + url)
                    .until(() -> running.console().visits(url).stream().anyMatch(ResumedCrawlChecks::isRecent));
        }
    }

    private void awaitEvents(List<String> urls) {
        running.waiting("events for " + urls.size() + " pages from " + urls.get(0))
                .until(
                        () -> newEvents().stream()
                                .map(event -> event.get("url").asText())
                                .toList(),
                        seen -> seen.containsAll(urls));
    }

    private List<JsonNode> newEvents() {
        return running.console()
                .get("/api/v1/changes?limit=1000")
                .path("changes")
                .valueStream()
                .skip(released.outputs().get("changes").size())
                .toList();
    }

    private static boolean isRecent(JsonNode visit) {
        return Instant.parse(visit.get("time").asText()).isAfter(AFTER_RECORDING);
    }
}
