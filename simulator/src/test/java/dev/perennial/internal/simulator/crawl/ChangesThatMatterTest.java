package dev.perennial.internal.simulator.crawl;

import static dev.perennial.internal.simulator.crawl.ScriptedPages.ARTICLE;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.html;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.status;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.typed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.simulator.crawl.ScriptedPages.Seen;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChangesThatMatterTest {
    private static final List<String> FISH = List.of("Mackerel", "Crab", "Lobster", "Sole", "Hake", "Bass", "Whiting");
    private static final int EDIT = 20;

    private static List<Seen> events(IntFunction<HttpResponse> script) {
        return new ScriptedPages().serve("/p", script).after("/p", 28);
    }

    private static String article(int fetch) {
        return fetch < EDIT ? ARTICLE : ARTICLE.replace("spring", "autumn");
    }

    private static void assertOnlyTheEdit(List<Seen> events, int mostFalse, String word) {
        assertThat(events)
                .filteredOn(seen -> seen.fetch() != EDIT)
                .as("false events")
                .hasSizeLessThanOrEqualTo(mostFalse);
        assertThat(events)
                .filteredOn(seen -> seen.fetch() == EDIT)
                .singleElement()
                .satisfies(seen -> {
                    assertThat(seen.event().getAddedList())
                            .singleElement()
                            .asString()
                            .contains(word);
                    assertThat(seen.event().getSecondary()).isFalse();
                });
    }

    private static String shuffled(String row, String between, int fetch) {
        List<String> rows = new ArrayList<>(FISH.stream()
                .map(fish -> row.formatted(
                        fish, fish.equals("Sole") && fetch >= EDIT ? "rare" : fish.length() > 4 ? "fresh" : "frozen"))
                .toList());
        Collections.shuffle(rows, new java.util.Random(31L * fetch * fetch));
        return String.join(between, rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            text/html        | <ul>%s</ul>        | <li>%s, %s                          | ``   | 1
            text/html        | <table>%s</table>  | <tr><td>%s<td>%s<td>per kilo        | ``   | 1
            text/html        | <dl>%s</dl>        | <dt>%s<dd>%s                        | ``   | 1
            text/html        | <main>%s</main>    | <div><h3>%s</h3><p>%s</p></div>     | ``   | 1
            application/json | [%s]               | {"name":"%s","state":"%s"}          | `,`  | 1
            application/json | [%s]               | {"fish":"%s","state":"%s"}          | `,`  | 1
            application/json | {%s}               | "%s":"%s"                           | `,`  | 0
            application/xml  | <catch>%s</catch>  | <fish><n>%s</n><s>%s</s></fish>     | ``   | 1
            text/csv         | fish,state%n%s     | %s,%s%n                             | ``   | 0
            application/rss+xml | <rss><channel>%s</channel></rss> | <item><title>%s</title><link>/%1$s</link><description>%s</description></item> | `` | 0
            """)
    void aShuffleStopsGivingEventsAndAnEditAmidItStandsAlone(
            String type, String page, String row, String between, int mostFalse) {
        assertOnlyTheEdit(
                events(fetch -> typed(type, page.formatted(shuffled(row, between, fetch)))), mostFalse, "rare");
    }

    @Test
    void linksThatAreShuffledWithinALineAreOrderToo() {
        assertOnlyTheEdit(
                events(fetch -> html(article(fetch) + "<p>" + shuffled("<a href=/t>%s</a>", " ", fetch))), 1, "autumn");
    }

    @Property(tries = 25, seed = "16")
    void anAdvertWithARandomNumberGivesTwoEventsAtMost(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> texts = random.nextBoolean()
                ? List.of("New shoes", "Warm hats for all", "Garden chairs", "Fine teas")
                : List.of("Uudet kengät", "Lämpimät hatut kaikille", "Puutarhatuolit", "Hyvää teetä");
        int variety = random.nextBoolean() ? 1 : texts.size();
        assertOnlyTheEdit(
                events(fetch -> html(article(fetch) + "<div class=x9>" + texts.get(random.nextInt(variety)) + " "
                        + random.nextInt(1000) + "</div>")),
                2,
                "autumn");
    }

    @Test
    void aRisingNumberInTheOnlySentenceAlwaysCounts() {
        assertThat(events(fetch -> html("<p>The council agreed on motion " + (449512300 + fetch / 2) + " today")))
                .hasSize(14);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void serversThatDisagreeStopGivingEvents(int servers) {
        List<String> wordings = List.of("a dispute", "the long quarrel", "some bad feeling");
        assertOnlyTheEdit(
                events(fetch -> html(article(fetch).replace("a dispute", wordings.get(fetch % servers)))),
                servers,
                "autumn");
    }

    @Test
    void serversThatDisagreeAreFoundOutBesideAnEditAtEveryVisit() {
        List<Seen> events =
                events(fetch -> html(ARTICLE.replace("a dispute", fetch % 2 == 0 ? "a dispute" : "a quarrel")
                        .replace("a few", String.valueOf(fetch))));
        assertThat(events).hasSize(27);
        assertThat(events.subList(2, 27))
                .allMatch(seen -> seen.event().getAddedCount() == 1
                        && seen.event().getAdded(0).contains("nights"));
    }

    @Test
    void aTextThatHoldsForAWhileIsReportedEachTimeItReturns() {
        assertThat(events(fetch -> html(ARTICLE.replace("approved", fetch / 4 % 2 == 0 ? "approved" : "refused"))))
                .hasSize(7);
    }

    @Test
    void anAlternationThatEndsAtTheUnreportedWordingIsReportedThen() {
        List<Seen> events = events(
                fetch -> html(fetch < 6 && fetch % 2 == 1 ? ARTICLE : ARTICLE.replace("a dispute", "a quarrel")));
        assertThat(events).hasToString("[2 changed, 3 changed, 18 changed]");
        assertThat(events.get(2).event().getReason()).contains("stopped alternating");
    }

    @Test
    void betweenRareVisitsASecondFetchTellsRealChangesFromNoiseAndLosesNone() {
        ScriptedPages web = new ScriptedPages(
                settings -> settings.with(CrawlSettings.MAX_INTERVAL, "1h").with(PolicySettings.INTERVALS, ".=1h"));
        IntFunction<Long> hour = fetch -> web.crawl().millis() / 3_600_000;
        Set<Long> hours = new HashSet<>();
        web.serve("/notice", fetch -> {
            hours.add(hour.apply(fetch));
            return html(ARTICLE + "<div>" + FISH.get((int) (hour.apply(fetch) % 7)) + " "
                    + FISH.get((int) (hour.apply(fetch) * 3 % 7)) + "</div>");
        });
        web.serve("/servers", fetch -> html(ARTICLE.replace("a dispute", fetch % 2 == 0 ? "a dispute" : "a quarrel")));
        assertThat(web.after("/servers", 16)).hasToString("[2 changed]");
        assertThat(web.after("/notice", 1).size())
                .isBetween(hours.size() - 2, hours.size() - 1)
                .isGreaterThan(10);
    }

    @Test
    void anEditOfFurnitureIsNotMainAndEarnsNoVisits() {
        ScriptedPages web = new ScriptedPages(settings -> settings.with(CrawlSettings.MAX_INTERVAL, "400d"));
        IntFunction<String> menu =
                fetch -> "<nav><ul><li><a href=/>Home</a><li><a href=/a>About</a><li><a href=/b>Boats</a>"
                        + IntStream.range(0, fetch)
                                .mapToObj(i -> "<li><a href=/x>" + FISH.get(i % 7) + "</a>")
                                .collect(Collectors.joining())
                        + "</ul></nav>";
        web.serve("/menu", fetch -> html(menu.apply(fetch) + ARTICLE))
                .serve("/steady", fetch -> html(menu.apply(0) + ARTICLE));
        assertThat(web.after("/menu", 7))
                .isNotEmpty()
                .allMatch(seen -> seen.event().getSecondary());
        web.after("/steady", 7);
        assertThat(web.gapBefore("/menu", 7))
                .isGreaterThan(web.gapBefore("/steady", 7).dividedBy(2));
    }

    @Test
    void anUnmarkedEditThatManyPagesShareIsTheTemplates() {
        ScriptedPages web = new ScriptedPages(settings -> settings.with(CrawlSettings.DELAY, "0"));
        for (int i = 0; i < 6; i++) {
            int editedAt = 3 + i;
            web.serve(
                    "/" + i,
                    fetch -> html(
                            ARTICLE + "<div>Write to us at the " + (fetch < editedAt ? "quay" : "chapel") + "</div>"));
        }
        assertThat(IntStream.range(0, 6)
                        .mapToObj(i -> web.after("/" + i, 10).get(0).event().getSecondary()))
                .containsExactly(false, false, true, true, true, true);
    }

    @Test
    void anEventSaysHowMuchChangedAndImagesAreNotMain() {
        ScriptedPages web = new ScriptedPages()
                .serve(
                        "/p",
                        fetch -> html(fetch < 3 ? ARTICLE : ARTICLE.replace("in spring", "after the next regatta")))
                .serve("/i", fetch -> fetch < 5 ? typed("image/png", "png" + fetch / 3) : status(410));
        ChangeEvent edit = web.after("/p", 4).get(0).event();
        assertThat(List.of(edit.getWordsAdded(), edit.getWordsRemoved())).containsExactly(4, 2);
        assertThat(edit.getChangedShare()).isBetween(0.03f, 0.06f);
        assertThat(web.after("/i", 5))
                .hasToString("[3 changed, 5 gone]")
                .allMatch(seen -> seen.event().getSecondary());
        assertThat(web.firstEvent("/i").getSecondary()).isTrue();
    }
}
