package dev.perennial.internal.content;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.text.TextDeltas;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @Test
    void htmlReadsAsItsBlocks() {
        ParsedDocument page = TestDocuments.html("""
                <title> Fish &amp;
                  chips </title><style>p {}</style><svg><title>Icon</title></svg>
                <nav><a href=/>Home</a><a href=/a>About</a></nav>
                <p>One <b>bold</b>&nbsp; wo&shy;r<i>d</i>.<br>Two<script>no()</script></p><template>no</template>
                <ul><li>A<li>B</ul><pre>x  = 1
                y = 2</pre>""");

        assertThat(page.title()).isEqualTo("Fish & chips");
        assertThat(page.text()).containsExactly("Home About", "One bold word.", "Two", "A", "B", "x = 1", "y = 2");
    }

    @Test
    void markupSaysWhereABlockLies() {
        ParsedDocument page =
                TestDocuments.html("<header>a</header><main><article class=tag-ads><p>b</p><div class=topAd>c</div>"
                        + "</article><div id=ad-hoc>d</div><p><span class=sponsored>e</span></main>");

        assertThat(page.blocks())
                .extracting(TextBlock::zone)
                .containsExactly(
                        Zone.ZONE_MARGIN, Zone.ZONE_ARTICLE, Zone.ZONE_ADVERT, Zone.ZONE_BODY, Zone.ZONE_ADVERT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<div class=ad>%s</div>", "<nav>%s", "<div class=sidebar-layout>%s"})
    void mostOfAPageIsNeverAnAdvertOrAMargin(String wrapper) {
        String items = wrapper.formatted("Rowing boat for sale, two oars, needs paint.");
        String html = wrapper.endsWith("</div>") ? items.repeat(20) : items + "<p>And another line".repeat(30);

        assertThat(TestDocuments.html(html).blocks())
                .extracting(TextBlock::zone)
                .containsOnly(Zone.ZONE_BODY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            text/plain               | <html><p>stays text                  | <html><p>stays text
            ``                       | <!-- x --> <P>sniffed                | sniffed
            nonsense                 | <!DOCTYPE HTML>sniffed               | sniffed
            ``                       | just words                           | just words
            TEXT/HTML ; charset=x    | <b>declared</b>                      | declared
            application/ld+json      | {"a": [1, {"b": null}, 2], "c": "d"} | a: 1/a.b: null/a: 2/c: d
            application/json         | {"a": 1, oops                        | {"a": 1, oops
            application/xml          | <r><v k="1">x &amp; y</v><e/></r>    | v: k=1 x & y
            text/xml                 | <html><body><p>xhtml</p></body></html> | xhtml
            """)
    void theTypeOrElseTheBytesDecideHowTextIsRead(String type, String body, String blocks) {
        assertThat(String.join("/", TestDocuments.as(type, body).text())).isEqualTo(blocks);
    }

    @ParameterizedTest
    @CsvSource({
        "image/svg+xml, <svg><text>x</text></svg>",
        "text/html, %PDF-1.7",
        "text/javascript, x = 1",
        "application/octet-stream, <html>x",
        "text/plain, a\1b"
    })
    void otherMediaHaveNoText(String type, String body) {
        assertThat(TestDocuments.as(type, body).hasText()).isFalse();
    }

    @Test
    void aWrappedParagraphOfPlainTextIsOneBlock() {
        String first = "The harbour board met on Tuesday and approved a plan for";

        assertThat(TestDocuments.as("text/plain", first + "\r\nfourteen berths.\r\n\r\na,1\nb,2")
                        .text())
                .containsExactly(first + " fourteen berths.", "a,1", "b,2");
    }

    @Property(tries = 300, seed = "11")
    void aDeltaAccountsForEveryBlockThatCameOrWent(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> before = words(random);
        List<String> after = words(random);

        TextDelta delta = TextDeltas.between(blocks(before), blocks(after));

        List<String> patched = new ArrayList<>(before);

        delta.getEditsList().stream()
                .map(TextEdit::getAfter)
                .filter(text -> !text.isEmpty())
                .forEach(patched::add);
        delta.getEditsList().forEach(edit -> patched.remove(edit.getBefore()));
        assertThat(patched).containsExactlyInAnyOrderElementsOf(after);
        assertThat(delta.getEditsList().isEmpty()).isEqualTo(before.equals(after));
    }

    private static List<String> words(SplittableRandom random) {
        return random.ints(random.nextInt(70), 0, 40).mapToObj(i -> "w" + i).toList();
    }

    private static List<TextBlock> blocks(List<String> words) {
        return TestDocuments.html("<p>" + String.join("<p>", words)).blocks();
    }
}
