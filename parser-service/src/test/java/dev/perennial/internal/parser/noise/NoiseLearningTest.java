package dev.perennial.internal.parser.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.content.ContentSettings;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.noise.ChangeJudgement;
import dev.perennial.internal.policy.noise.SiteNoiseCounts;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.SiteNoise;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseLearningTest {
    private final WatchedPage page = new WatchedPage();

    private static String with(String extra) {
        return "<h1>New berths</h1><p>" + SamplePages.STORY + "</p>" + extra;
    }

    private static String notice(int version) {
        return with(SamplePages.fill("<div>{headline}</div>", version, Instant.EPOCH, new SplittableRandom(0)));
    }

    @Test
    void aBlockThatSettlesDownIsUnlearned() {
        IntStream.range(0, 3).forEach(version -> page.visit(notice(version)));
        assertThat(page.visit(notice(3)).changed()).isFalse();

        IntStream.range(0, 5).forEach(visit -> page.visit(notice(3)));

        assertThat(page.visit(notice(4)).changed()).isTrue();
    }

    @Test
    void aBlockThatHoldsStillOverASecondFetchIsContent() {
        page.gap = Duration.ofHours(6);
        IntStream.range(0, 3).forEach(version -> page.visit(notice(version)));
        assertThat(page.visit(notice(3)).wantsSecondFetch()).isTrue();

        assertThat(page.visitAfter(WatchedPage.MIN_INTERVAL, notice(3)).wantsSecondFetch())
                .isFalse();

        assertThat(IntStream.range(4, 20).mapToObj(version -> page.visit(notice(version))))
                .allMatch(judgement -> judgement.changed() && !judgement.wantsSecondFetch());
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT1M", "PT6H"})
    void aSecondFetchIsAskedForOnceWhetherOrNotItComesInTime(Duration wait) {
        page.gap = Duration.ofHours(6);
        IntStream.range(0, 4).forEach(version -> page.visit(notice(version)));

        assertThat(page.visitAfter(wait, notice(4)).changed()).isFalse();

        assertThat(IntStream.range(5, 20).mapToObj(version -> page.visit(notice(version))))
                .noneMatch(judgement -> judgement.changed() || judgement.wantsSecondFetch());
    }

    @Test
    void whatTheSiteKnowsSparesANewPageItsFalseEvents() {
        String token = "<div>Served by node %s</div>";
        SiteNoise site = SiteNoise.getDefaultInstance();
        List<Boolean> firstChangeCounted = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            WatchedPage sibling = new WatchedPage();
            sibling.site = site;
            sibling.visit(with(token.formatted("9f8e7d6c")));
            firstChangeCounted.add(
                    sibling.visit(with(token.formatted("1a2b3c4d"))).changed());
            sibling.visit(with(token.formatted("5e6f7a8b")));
            site = sibling.site;
        }

        assertThat(firstChangeCounted).containsExactly(true, true, true, false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<p>Thanks for stopping by, friend number {n:500}, and do tell the neighbours about us when you see them next.",
                "<p>While you are here, have a think about this ({advert}) and then read on to the end of the story."
            })
    void aSentenceThatChangesOnManyPagesIsBoilerplateButOnOneIsProse(String snippet) {
        List<WatchedPage> pages = Stream.generate(WatchedPage::new).limit(3).toList();
        SiteNoise site = SiteNoise.getDefaultInstance();
        for (int fetch = 1; fetch <= 10; fetch++) {
            String html = with(SamplePages.fill(snippet, fetch, Instant.EPOCH, new SplittableRandom(0)));
            for (WatchedPage sibling : pages) {
                sibling.site = site;
                assertThat(sibling.visit(html).changed()).as("fetch %d", fetch).isEqualTo(fetch <= 2);
                site = sibling.site;
            }
            assertThat(page.visit(html).changed()).isTrue();
        }
    }

    @Test
    void aClockInProseStaysNoiseWhenItHappensToShowRoundTimes() {
        String clock = "<p>It is {now:HH:mm} in the harbour office, where the staff are glad to help.";
        List<Boolean> changed = new ArrayList<>();
        for (int minutes : new int[] {1, 1, 1, 5, 5, 2}) {
            page.gap = Duration.ofMinutes(minutes);
            changed.add(page.visit(with(SamplePages.fill(clock, 0, page.nextVisit(), new SplittableRandom(0))))
                    .changed());
        }

        assertThat(changed).containsExactly(true, false, false, false, false, false);
    }

    @Test
    void slowNoiseIsRecognisedAtItsFirstChange() {
        String byline = "<div>Posted %s days ago</div><div>%s views</div><div>%s</div>";
        page.gap = Duration.ofHours(1);
        IntStream.range(0, 6).forEach(visit -> page.visit(with(byline.formatted(2, 41, "Monday, 9 March 2026"))));

        assertThat(page.visitAfter(Duration.ofDays(1), with(byline.formatted(3, 42, "Tuesday, 10 March 2026")))
                        .changed())
                .isFalse();
    }

    @Test
    void learnedNoiseHidesNoOtherEditOfItsBlock() {
        String block = "<footer>Open %s. Rendered at 10:00:0%d</footer>";
        IntStream.range(0, 5).forEach(visit -> page.visit(with(block.formatted("daily", visit))));

        assertThat(page.visit(with(block.formatted("weekly", 6))).added())
                .containsExactly("Open weekly. Rendered at 10:00:06");
    }

    @Test
    void oneWordIsFoundInAVeryLongParagraphWithAClockAtEachEnd() {
        String text = "<p>It is now 10:00:0%d here. " + (SamplePages.STORY + " ").repeat(200) + "The tide is %s. "
                + (SamplePages.STORY + " ").repeat(200) + "It is now 11:00:0%1$d there.";
        IntStream.range(0, 3).forEach(visit -> page.visit(text.formatted(visit, "high")));

        assertThat(page.visit(text.formatted(3, "high")).changed()).isFalse();
        assertThat(page.visit(text.formatted(4, "low")).added()).containsExactly("The tide is low.");
    }

    @Test
    void eventsAndMemoryStayBounded() {
        ChangeJudgement judgement = null;
        for (int visit = 0; visit < 6; visit++) {
            StringBuilder html = new StringBuilder();
            for (char name = 'a'; name <= 'z'; name++) {
                html.append("<div class=%c>node 9f8e7d%d%d</div>".formatted(name, visit, (int) name));
                html.append(("<p>" + SamplePages.STORY.replace("14", "1" + visit)).repeat(9));
            }
            judgement = page.visit(html.toString());
        }

        assertThat(judgement.report().orElseThrow().getTextTruncated()).isTrue();
        assertThat(String.join("", judgement.added()).length()).isBetween(1_000, 8_000);
        assertThat(judgement.noise().getSerializedSize()).isBetween(100, 400);

        SiteNoise site = SiteNoise.getDefaultInstance();
        for (int key = 1; key < 500; key++) {
            site = SiteNoiseCounts.learn(
                    site,
                    NoiseEvidence.newBuilder()
                            .addAllLearned(List.of(key, key / 2 + 500, key / 3 + 900))
                            .build());
        }
        assertThat(site.getSerializedSize()).isBetween(500, 1_000);
    }

    @Test
    void jsonHasNoiseToo() {
        page.mediaType = "application/json";
        String json =
                "{\"at\":\"2026-03-09T01:02:0%dZ\",\"request_id\":\"ab12cd3%1$d\",\"epoch\":177300000%1$d,\"level\":%s}";
        IntStream.range(0, 3).forEach(visit -> page.visit(json.formatted(visit, 5)));

        assertThat(page.visit(json.formatted(3, 5)).changed()).isFalse();
        assertThat(IntStream.range(4, 9).mapToObj(visit -> page.visit(json.formatted(visit, visit + 2))))
                .allMatch(judgement -> judgement.added().size() == 1
                        && judgement.added().get(0).startsWith("level: "));
    }

    @Test
    void otherMediaAreComparedByDigest() {
        page.mediaType = "image/png";

        assertThat(Stream.of("one", "one", "two").map(body -> page.visit(body).changed()))
                .containsExactly(true, false, true);
    }

    @Test
    void aWatchedSelectorReportsEveryChangeInsideAndNoneOutside() {
        WatchedPage watched = new WatchedPage(Settings.DEFAULTS.with(ContentSettings.WATCH, "#hits"));
        String html = "<title>%s</title><p>The story is %1$s. <b id=hits>%d views</b>";
        watched.visit(html.formatted("old", 0));

        assertThat(watched.visit(html.formatted("new", 0)).changed()).isFalse();
        assertThat(IntStream.range(1, 9).mapToObj(views -> watched.visit(html.formatted("new", views))))
                .allMatch(ChangeJudgement::changed);
        assertThat(watched.visit("<p>No counter").removed()).containsExactly("8 views");
        assertThat(watched.visit("<p>No counter at all").changed()).isTrue();
    }

    @Test
    void anIgnoredSelectorNeverCounts() {
        WatchedPage ignoring = new WatchedPage(Settings.DEFAULTS.with(ContentSettings.IGNORE, ".quote", "title"));
        String html = "<title>%s</title><p>The story is %s, <i class=quote>they say %1$s</i>.";
        ignoring.visit(html.formatted("this", "old"));

        assertThat(ignoring.visit(html.formatted("that", "old")).changed()).isFalse();
        assertThat(ignoring.visit(html.formatted("that", "new")).changed()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "div[", "p:nonsense", "a,,b", "p:matches(()"})
    void aBadSelectorIsRefusedAtOnce(String selector) {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(ContentSettings.WATCH, selector))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--watch: '" + selector + "' is not a CSS selector");
    }
}
