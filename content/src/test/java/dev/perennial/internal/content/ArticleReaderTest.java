package dev.perennial.internal.content;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.article.Article;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.url.WebUrl;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArticleReaderTest {
    private static final String PROSE =
            "The harbour board met on Monday and agreed to dredge the channel before the winter storms arrive. "
                    .repeat(3)
                    .strip();
    private static final String MENU = "<nav><a href=/>Home</a> <a href=/news>News</a></nav>";
    private static final String FOOTER =
            "<footer><p>All rights are reserved by the publisher of this site, for ever.</footer>";
    private static final String ARTICLE =
            "<meta property=og:type content=article><title>Dredging | Harbour Times</title>";

    @Test
    void anArticleLosesItsFurnitureEvenInAWrapperNamedForTheSidebar() {
        String page = ARTICLE + MENU + """
    <div class="layout-sidebar"><div class=stickySidebar><div><h1>Dredging</h1><div>3 March, 4 minutes</div>
    <p>PROSE<div><span>Advertisement</span></div><div class=share-bar><a href=/s>Share this</a></div>
    <h2>Costs</h2><p>PROSE<ul><li>Sand<li>Mud</ul><h3>More like this</h3></div></div>
    <div id=comments><p>PROSE PROSE PROSE</div></div>
    """.replace("PROSE", PROSE) + FOOTER;

        assertThat(html(page, TextFormat.MAIN).text().lines()).containsExactly(PROSE, "Costs", PROSE, "Sand", "Mud");
        assertThat(html(page, TextFormat.MAIN).title()).isEqualTo("Dredging");
        assertThat(html(page, TextFormat.TEXT).text()).contains("Home", "Share this", "All rights");
    }

    @Test
    void aPageWithoutRunningTextKeepsAllButItsSite() {
        String page = MENU + "<h1>Fees</h1><table><tr><th>Boat<th>Fee<tr><td>Dinghy<td>4</table><a href=/pay>Pay</a>"
                + FOOTER;

        assertThat(html(page, TextFormat.MAIN).text().lines()).containsExactly("Fees", "Boat\tFee", "Dinghy\t4", "Pay");
    }

    @Test
    void markdownKeepsStructureAndMakesLinksAbsolute() {
        String page = """
    <html lang=en><title>Guide</title><base href=/docs/>MENU<main><h1>Guide</h1><p>See <a href="a(1)">the list</a> or <code>x</code>.
    <h2>Steps</h2><ol start=2><li>Moor<ul><li>Bow</ul><li>Pay</ol><blockquote>Slowly</blockquote>
    <table><tr><th>Boat<th>Fee<tr><td>A|B<td>4</table><pre><code class=language-sh>if a; then
      b ```
    fi</code></pre><p><a href="javascript:alert(1)">Run</a> <img src=/m.png alt=Map></main>""".replace("MENU", MENU);

        assertThat(html(page, TextFormat.MARKDOWN).text()).isEqualTo("""
    ---
    title: "Guide"
    url: "http://a.test/dir/page"
    language: "en"
    ---

    # Guide

    See [the list](http://a.test/docs/a%281%29) or `x`.

    ## Steps

    2. Moor
       - Bow
    3. Pay

    > Slowly

    | Boat | Fee |
    | --- | --- |
    | A\\|B | 4 |

    ````sh
    if a; then
      b ```
    fi
    ````

    Run ![Map](http://a.test/m.png)""");
    }

    @Test
    void textNeverBecomesMarkup() {
        String page = "<title>&lt;b>\"\033</title><p># No heading<p>1. [a](b) &lt;script> *x* \033[2J";

        assertThat(html(page, TextFormat.MARKDOWN).text())
                .contains("title: \"\\x3cb>\\x22\"", "\\# No heading", "1\\. \\[a\\](b) \\<script> \\*x\\*")
                .doesNotContain("\033");
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
  <script type=application/ld+json>{"@graph": [{"@type": "NewsArticle", "inLanguage": "de-AT", "author": {"@id": "#a"},
   "datePublished": "2024-03-01T10:00:00+01:00", "dateModified": "2024-03-02"}, {"@id": "#a", "name": "Ada Berg"}]}</script>""", """
  <meta property=og:locale content=de_AT><meta name=author content="By Ada Berg"><script type=application/ld+json>{broken</script>
  <meta property=article:published_time content=2024-03-01T09:00:00Z><meta property=article:modified_time content=2024/03/02>""", """
  <html lang=de-at><a rel=author href=/ada>Ada Berg</a><time itemprop=datePublished datetime="2024-03-01 09:00Z"></time>
  <time class=updated datetime=2024-03-02></time>"""})
    void metadataIsReadInEachCommonForm(String page) {
        assertThat(html(page, TextFormat.TEXT))
                .extracting(Article::language, Article::author, Article::published, Article::modified)
                .containsExactly("de-AT", "Ada Berg", "2024-03-01T09:00:00Z", "2024-03-02");
    }

    @Test
    void otherTextIsContentThroughoutAndAnImageHasNone() {
        assertThat(read("text/plain", "<nav>one\n\ntwo", TextFormat.MAIN)
                        .orElseThrow()
                        .text())
                .isEqualTo("<nav>one\ntwo");
        assertThat(read("image/png", "PNG", TextFormat.MAIN)).isEmpty();
    }

    @Property(seed = "16", tries = 300)
    void anyMarkupGivesOnlyWordsThatThePageHas(@ForAll("markup") List<String> parts) {
        String page = String.join("", parts);

        assertThat(html(page, TextFormat.MAIN).text().replace(PROSE, "").replace("word", ""))
                .isBlank();
        assertThat(html(page, TextFormat.MARKDOWN).text()).startsWith("---\n").doesNotContain("<");
    }

    @Provide
    Arbitrary<List<String>> markup() {
        List<String> tags = List.of(
                "div",
                "p",
                "ul",
                "ol",
                "li",
                "table",
                "tr",
                "td",
                "th",
                "caption",
                "pre",
                "code",
                "h1",
                "h2",
                "nav",
                "main",
                "blockquote",
                "br",
                "a href=/x",
                "div class=share",
                "frameset",
                "body hidden");
        return Arbitraries.oneOf(
                        Arbitraries.of(tags).map(tag -> "<" + tag + ">"),
                        Arbitraries.of(tags).map(tag -> "</" + tag + ">"),
                        Arbitraries.of(" word ", " " + PROSE + " ", "<meta property=og:type content=article>"))
                .list()
                .ofMaxSize(60);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<div><h1>a", "<table><tr><td colspan=9999>a", "<ul><li><a href=/x>a", "<p class=author>a"})
    void aHugePageIsReadInASmallHeap(String unit) {
        assertThat(html(unit.repeat(60_000), TextFormat.MARKDOWN).text()).hasSizeGreaterThan(10_000);
    }

    private static Article html(String page, TextFormat format) {
        return read("text/html", page, format).orElseThrow();
    }

    private static Optional<Article> read(String type, String body, TextFormat format) {
        ResponseHeaders headers = name -> name.equals("Content-Type") ? List.of(type) : List.of();
        return new ArticleReader(List.of())
                .read(WebUrl.parse(TestDocuments.URL).orElseThrow(), headers, ByteString.copyFromUtf8(body), format)
                .map(ArticleReader.Result::article);
    }
}
