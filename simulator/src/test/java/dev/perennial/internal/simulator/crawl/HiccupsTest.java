package dev.perennial.internal.simulator.crawl;

import static dev.perennial.internal.simulator.crawl.ScriptedPages.ARTICLE;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.html;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.redirect;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.status;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.typed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.simulator.crawl.ScriptedPages.Seen;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class HiccupsTest {
    private static final HttpResponse GOOD = html("<title>Berths</title>" + ARTICLE);
    private static final HttpResponse ERROR =
            html("<title>Oops</title><p>Something went wrong. Please try again later.");

    private final ScriptedPages web = new ScriptedPages();

    static Stream<HttpResponse> hiccups() {
        return Stream.of(
                html(""),
                html("<title>Berths</title><body></body>"),
                status(404),
                status(403),
                status(500),
                ERROR,
                html("<title>Just a moment...</title><h1>Checking your browser</h1>"),
                html("<title>Virhe</title><p>Palvelu ei ole juuri nyt käytössä."),
                typed("application/json", "{\"message\": \"slow down\"}"),
                redirect("http://status.test/"),
                redirect("/wait"));
    }

    @ParameterizedTest
    @MethodSource("hiccups")
    void oneHiccupGivesNoEventAndAnEarlySecondFetch(HttpResponse hiccup) {
        web.elsewhere(path -> html("<p>Hetkinen.")).serve("/p", fetch -> fetch == 4 ? hiccup : GOOD);
        assertThat(web.after("/p", 9)).isEmpty();
        assertThat(web.gapBefore("/p", 5)).isLessThan(Duration.ofSeconds(30));
    }

    @Test
    void anEditAfterAHiccupIsComparedWithTheLastGoodVersion() {
        web.serve(
                "/p",
                fetch -> fetch < 4
                        ? GOOD
                        : fetch < 6 ? ERROR : html("<title>Berths</title>" + ARTICLE.replace("spring", "autumn")));
        assertThat(web.after("/p", 9)).singleElement().satisfies(seen -> {
            assertThat(seen.event().getAddedList()).singleElement().asString().contains("autumn");
            assertThat(seen.event().getRemovedList()).singleElement().asString().contains("spring");
        });
    }

    @ParameterizedTest
    @CsvSource({"401, 6", "403, 6", "404, 5", "410, 4"})
    void aLastingRefusalIsOneGoneWithItsReason(int code, int confirmedAt) {
        web.serve("/p", fetch -> fetch < 4 || fetch > 9 ? GOOD : status(code)).serve("/q", fetch -> GOOD);
        List<Seen> events = web.after("/p", 11);
        assertThat(events).hasToString("[" + confirmedAt + " gone, 10 new]");
        assertThat(events.get(0).event().getReason()).isEqualTo("HTTP " + code);
    }

    @Test
    void aSiteThatRefusesEveryPageForAWhileLosesNone() {
        Stream.of("/a", "/b", "/c", "/d")
                .forEach(path -> web.serve(path, fetch -> fetch < 4 || fetch > 6 ? GOOD : status(403)));
        assertThat(Stream.of("/a", "/b", "/c", "/d").flatMap(path -> web.after(path, 9).stream()))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"<h1>Not found</h1>", "<h1>Hups</h1><p>Sivua ei löytynyt. Kokeile hakua."})
    void aNotFoundPageSentAs200IsGone(String text) {
        web.elsewhere(path -> html(text)).serve("/p", fetch -> fetch < 4 || fetch > 9 ? GOOD : redirect("/oops"));
        List<Seen> events = web.after("/p", 11);
        assertThat(events).hasToString("[5 gone, 10 new]");
        assertThat(events.get(0).event().getReason()).contains("not found", "/oops", "200");
        assertThat(events.get(0).event().getTitle()).isEqualTo("Berths");
    }

    @Test
    void aShortTextThatLastsIsAChange() {
        web.serve("/p", fetch -> fetch < 4 ? GOOD : html("<p>Plans withdrawn."));
        List<Seen> events = web.after("/p", 9);
        assertThat(events).hasToString("[5 changed]");
        assertThat(events.get(0).event().getAddedList()).containsExactly("Plans withdrawn.");
    }

    @Test
    void aLastingErrorPageIsReportedOnceAndSoIsItsEnd() {
        web.serve("/p", fetch -> fetch < 4 || fetch > 9 ? GOOD : ERROR);
        List<Seen> events = web.after("/p", 12);
        assertThat(events).hasToString("[7 changed, 10 changed]");
        assertThat(events)
                .extracting(seen -> seen.event().getReason())
                .containsExactly("it shows an error or a challenge, sent as HTTP 200", "it can be read again");
        assertThat(events).allMatch(seen -> seen.event().getAddedCount() == 0);
    }
}
