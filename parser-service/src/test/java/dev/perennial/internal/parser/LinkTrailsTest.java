package dev.perennial.internal.parser;

import static dev.perennial.internal.parser.Rig.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.policy.discovery.Trails;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTrailsTest {
    private static final String HUB = "http://a.test/";
    private static final String HTML = "<a href='/new?utm_source=x'></a><img src=/picture><a href=//b.test/></a>";

    @TempDir
    Path directory;

    @Test
    void aRevisitsLinksNameItWhereTheyCountForIt() {
        try (Rig rig = new Rig(directory, Settings.DEFAULTS)) {
            assertThat(rig.handle(rig.html(revisited(HUB), HTML)).links())
                    .extracting(
                            Link::getUrl,
                            link -> link.getTrail().getHub(),
                            link -> link.getTrail().getHops())
                    .containsExactlyInAnyOrder(
                            tuple(HUB + "new", Trails.mark(HUB), 1),
                            tuple(HUB + "picture", 0, 1),
                            tuple("http://b.test/", 0, 1));
        }
    }

    @Test
    void aMirrorsObservationShowsTheLinksThatWereNotSentAgain() {
        try (Rig rig = new Rig(directory, Settings.DEFAULTS)) {
            rig.handle(rig.html(revisited(HUB), HTML));
            rig.handle(rig.html(revisited(HUB + "mirror"), HTML));

            assertThat(rig.urls()).doesNotContain(HUB + "new");
            assertThat(rig.observation().getLinkMarksList()).containsExactly(Trails.mark(HUB + "new"));
        }
    }

    @Test
    void aLongListIsMarkedAtBothEnds() {
        String list = IntStream.range(0, 3000)
                .mapToObj(i -> "<a href=/" + i + "></a>")
                .collect(Collectors.joining());
        try (Rig rig = new Rig(directory, Settings.DEFAULTS)) {
            assertThat(rig.handle(rig.html(revisited(HUB), list)).observation().getLinkMarksList())
                    .hasSize(1024)
                    .contains(Trails.mark(HUB + 0), Trails.mark(HUB + 2999));
        }
    }

    @Test
    void aFirstPassCarriesNothingAndTheSwitchEndsTheMarks() {
        try (Rig rig = new Rig(directory, Settings.DEFAULTS.with(DiscoverySettings.YIELD_LEARNING, "off"))) {
            assertThat(rig.handle(rig.html(page(HUB), HTML)).links()).hasSize(3).noneMatch(Link::hasTrail);
            assertThat(rig.handle(rig.html(revisited(HUB), HTML)).observation().getLinkMarksList())
                    .isEmpty();
        }
    }

    private static PageState.Builder revisited(String url) {
        return page(url).setPresence(Presence.PRESENCE_LIVE);
    }
}
