package dev.perennial.internal.simulator.crawl;

import static dev.perennial.internal.simulator.crawl.ScriptedPages.ARTICLE;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.html;
import static dev.perennial.internal.simulator.crawl.ScriptedPages.typed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.content.ContentSettings;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.crawl.ScriptedPages.Seen;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchedPartsTest {
    private static ScriptedPages watching(String selector, String... conditions) {
        return new ScriptedPages(
                settings -> settings.with(ContentSettings.WATCH, selector).with(ContentSettings.WHEN, conditions));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            .w                    | text/html        | <p>%d<div class=w><a href=/fees-%s.pdf>Fees</a></div>        | 1  | 2        | a[href]: /fees-2.pdf
            .w                    | text/html        | <p>%d<img class=w src=/map-%s.png>                           | 1  | 2        | img[src]: /map-2.png
            .w                    | text/html        | <p>%d<div class=w><button %s>Book</button></div>             | `` | disabled | button[disabled]: Book
            //div[@id='w']/text() | text/html        | <p>%d<div id=w>%s</div>                                      | a  | b        | b
            xpath://a/@title      | text/html        | <a title=%2$s>%1$d</a>                                       | a  | b        | a[title]: b
            //fee                 | application/xml  | <r><at>%d</at><fee>%s</fee></r>                              | 1  | 2        | fee: 2
            $.items[?(@.id==7)].fee | application/json | {"items":[{"id":6,"fee":%d},{"id":7,"fee":%s}]}            | 1  | 2        | items[7].fee: 2
            json:$..fee           | application/json | {"at":%d,"a":{"fee":{"day":%s}}}                             | 1  | 2        | a.fee.day: 2
            """)
    void onlyWhatIsWatchedCounts(String selector, String type, String page, String before, String after, String added) {
        List<Seen> events = watching(selector)
                .serve("/p", fetch -> typed(type, page.formatted(fetch, fetch < 4 ? before : after)))
                .after("/p", 7);
        assertThat(events).hasToString("[4 changed]");
        assertThat(events.get(0).event().getAddedList()).containsExactly(added);
    }

    @Test
    void aSelectorThatStopsMatchingIsReportedOnceItIsConfirmed() {
        List<Seen> events = watching("#fee")
                .serve("/p", fetch -> html(ARTICLE + (fetch == 3 || fetch > 5 ? "" : "<b id=fee>12</b>")))
                .after("/p", 10);
        assertThat(events).hasToString("[7 changed]");
        assertThat(events.get(0).event().getReason()).isEqualTo("--watch '#fee' no longer matches");
        assertThat(events.get(0).event().getRemovedList()).containsExactly("12");
        assertThat(events.get(0).event().getAddedList()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            appears in stock    | Sold out/Soon/In stock/In stock now/Sold out/IN STOCK   | [3 changed, 6 changed]
            disappears Sold out | Sold out/Sold out, sorry/Ready/Sold out                 | [3 changed]
            below 1000          | 1.299,00 €/1.100 €/2 for 999,50 €/899 €/1 050 €/$999.99 | [3 changed, 6 changed]
            above 1200.5        | Level 3: 1,100/1,200.5/Level 3: 1,201/1300/-1400        | [3 changed]
            """)
    void aConditionGivesAnEventWhenItComesTrue(String condition, String texts, String expected) {
        List<String> versions = List.of(texts.split("/", -1));
        List<Seen> events = watching("b", condition)
                .serve("/p", fetch -> html("<b>" + versions.get(Math.min(fetch, versions.size()) - 1)))
                .after("/p", 8);
        assertThat(events)
                .hasToString(expected)
                .allMatch(seen -> seen.event().getReason().equals("--when '" + condition + "' came true"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            watch | //div[      | XPath
            watch | xpath:1 + 1 | XPath
            watch | $.a[?(      | JSONPath
            watch | $.a.length() | JSONPath
            when  | above much  | condition
            when  | appears     | condition
            """)
    void whatCannotBeReadIsRefusedByName(String flag, String text, String expected) {
        Setting<?> setting = flag.equals("watch") ? ContentSettings.WATCH : ContentSettings.WHEN;
        assertThatThrownBy(() -> Settings.DEFAULTS.with(setting, text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("--" + flag, text, expected);
    }
}
