package dev.perennial.internal.admin.preview;

import static org.assertj.core.api.Assertions.assertThat;

import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorFinderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <p id=price class=big>X</p><p>Y                                           | #price
            <p id=post-81723 class='css-1x2y3z active mt-4 lead'>X</p><p>Y            | p.lead
            <p id=u_0_6_PX class='Text_body__gRgTE card__title'>X</p><p>Y             | p.card__title
            <b itemprop=price>X</b><b>Y</b>                                           | b[itemprop=price]
            <main><div><p class=note>X</div></main><p class=note>Y                    | main p.note
            <div id=hours><div><b>X</b></div></div><b>Y</b>                           | #hours b
            <ul id=list><li>Y<li>X</ul>                                               | #list > li:nth-of-type(2)
            <table id=fares><tr><td>Y<td>X</table>                                    | #fares > tbody > tr > td:nth-of-type(2)
            """)
    void prefersStableNamesToPositions(String html, String expected) {
        Document page = Jsoup.parse(html);
        assertThat(new SelectorFinder(page)
                        .suggest(page.expectFirst(":containsOwn(X)"))
                        .get(0)
                        .selector())
                .isEqualTo(expected);
    }

    @Test
    void everySuggestionMatchesItsElementAndTheFirstNoOther() {
        Document page = Jsoup.parse("""
                <div id=a><p id=a class='md:flex 1x'>1<p class=Note>2<p class=note>3<o:p>4</o:p><o:p>5</o:p></div>
                <svg><linearGradient/><linearGradient/><a>6</a></svg><div id='x y'><main><main>7</main></main></div>
                """);
        for (Element element : page.body().getAllElements()) {
            var suggestions = new SelectorFinder(page).suggest(element);
            assertThat(page.select(suggestions.get(0).selector())).containsExactly(element);
            suggestions.forEach(one -> assertThat(page.select(one.selector())).contains(element));
        }
    }
}
