package dev.perennial.internal.parser;

import static dev.perennial.internal.parser.ParserFixture.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.discovery.DiscoveryPaths;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkDiscoveryPathTest {
    private static final String HUB = "http://a.test/";
    private static final String HTML = "<a href='/new?utm_source=x'></a><img src=/picture><a href=//b.test/></a>";

    @TempDir
    Path directory;

    @Test
    void linksNameTheRevisitedPageAsHubOnlyIfTheyCountForItsYield() {
        try (ParserFixture fixture = new ParserFixture(directory, Settings.DEFAULTS)) {
            assertThat(fixture.handle(fixture.html(revisited(HUB), HTML)).links())
                    .extracting(
                            Link::getUrl,
                            link -> link.getTrail().getHub(),
                            link -> link.getTrail().getHops())
                    .containsExactlyInAnyOrder(
                            tuple(HUB + "new", DiscoveryPaths.hashOf(HUB), 1),
                            tuple(HUB + "picture", 0, 1),
                            tuple("http://b.test/", 0, 1));
        }
    }

    @Test
    void aMirrorsObservationShowsTheLinksThatWereNotSentAgain() {
        try (ParserFixture fixture = new ParserFixture(directory, Settings.DEFAULTS)) {
            fixture.handle(fixture.html(revisited(HUB), HTML));
            fixture.handle(fixture.html(revisited(HUB + "mirror"), HTML));

            assertThat(fixture.urls()).doesNotContain(HUB + "new");
            assertThat(fixture.observation().getLinkMarksList()).containsExactly(DiscoveryPaths.hashOf(HUB + "new"));
        }
    }

    @Test
    void aLongListIsHashedAtBothEnds() {
        String list = IntStream.range(0, 3000)
                .mapToObj(i -> "<a href=/" + i + "></a>")
                .collect(Collectors.joining());
        try (ParserFixture fixture = new ParserFixture(directory, Settings.DEFAULTS)) {
            assertThat(fixture.handle(fixture.html(revisited(HUB), list))
                            .observation()
                            .getLinkMarksList())
                    .hasSize(1024)
                    .contains(DiscoveryPaths.hashOf(HUB + 0), DiscoveryPaths.hashOf(HUB + 2999));
        }
    }

    @Test
    void aFirstVisitHasNoPathAndWithoutYieldLearningThereAreNoHashes() {
        try (ParserFixture fixture =
                new ParserFixture(directory, Settings.DEFAULTS.with(DiscoverySettings.YIELD_LEARNING, "off"))) {
            assertThat(fixture.handle(fixture.html(page(HUB), HTML)).links())
                    .hasSize(3)
                    .noneMatch(Link::hasTrail);
            assertThat(fixture.handle(fixture.html(revisited(HUB), HTML))
                            .observation()
                            .getLinkMarksList())
                    .isEmpty();
        }
    }

    private static PageState.Builder revisited(String url) {
        return page(url).setPresence(Presence.PRESENCE_LIVE);
    }
}
