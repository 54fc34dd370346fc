package dev.perennial.internal.content;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.proto.PageRole;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinksTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <a href=' w '>1</a><a href=x></a><a href=x#top>2</a><area href=/y>              | P/dir/w P/dir/x P/y
            <a href='#top'></a><a href='mailto:a@b'></a><a href=JavaScript:f()></a><a name=n></a> | ``
            <a href="/list?sort=a&amp;p=2"></a><a href="/q?a=1&copy=2&amp;amp;x"></a> | P/list?sort=a&p=2 P/q?a=1&copy=2&amp;x
            <a href=p/9></a><base target=_top><base href=/forum/><base href=/no/> | P/forum/p/9
            <base href='../up/'><img src=i>                                   | R/up/i
            <base href='javascript:x'><a href=i></a>                          | P/dir/i
            <meta content="0;url=next.html" http-equiv="refresh">             | P/dir/next.html
            <meta http-equiv=REFRESH content="5 , URL = '/a b' rest">         | P/a%20b
            <meta http-equiv=refresh content="0.5; /plain">                   | P/plain
            <meta http-equiv=refresh content="300">                           | ``
            <frameset><frame src=left></frameset>                             | R/dir/left
            <img src=/a srcset="/b,c.png 1x,/d 2x, /e,, /f" data-src=/lazy>   | R/a R/lazy R/b,c.png R/d R/e R/f
            <img src="data:image/png;base64,AAAA" srcset="data:x,y 1x, /b 2x"> | R/b
            <picture><source srcset="/w.webp 100w"><img src=/i></picture>     | R/w.webp R/i
            <video src=/v poster=/p><track src=/t></video><audio src=/a></audio> | R/v R/p R/t R/a
            <object data=/o></object><embed src=/e><input type=image src=/i><input src=/no> | R/o R/e R/i
            <script src=//cdn.test/s.js></script><script>u = "<a href=/no>"</script> | Rhttp://cdn.test/s.js
            <link rel="Shortcut Icon" href=/i><link rel="alternate stylesheet" href=/s> | R/i R/s
            <link rel=preconnect href=//cdn.test><link rel=pingback href=/rpc><link rel=next href=/2> | P/2
            <link rel=alternate type=application/atom+xml href=/f><link rel=sitemap href=/m> | F/f S/m
            <style>@import "/a.css"; p { background: URL( /b.png ) }</style><p style="x: url('/c')"> | R/a.css R/b.png R/c
            <svg><use xlink:href="/s.svg#a"/><image href="/i"/></svg><noscript><img src=/n></noscript> | R/s.svg R/i R/n
            <!-- <a href=/no> --><textarea><a href=/no></textarea>            | ``
            """)
    void html(String html, String links) {
        assertThat(TestDocuments.links(TestDocuments.html(html))).isEqualTo(links);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @import url(a.css) print; @import'b.css'; a { font: "Not a URL" } | R/dir/a.css R/dir/b.css
            /* url(/no) */ a { content: "url(/no)"; src: url("/f(1).woff") format("woff") } | R/f(1).woff
            a { b: url(/x\\)y\\41 z); c: url(#id); d: url(); e: curl(/no) }   | R/x)yAz
            a { b: image-set("/1.avif" type("image/avif"), url(/2.png) 2x) }  | R/1.avif R/2.png
            @namespace svg url(http://www.w3.org/2000/svg); a { b: url(/open  | R/open
            """)
    void css(String css, String links) {
        assertThat(TestDocuments.links(TestDocuments.as("text/css", css))).isEqualTo(links);
    }

    @Test
    void headersLinkToo() {
        Map<String, String> headers = Map.of(
                "Content-Type", "application/pdf",
                "Link", "</a,b>; title=\"x, <no>\"; rel=\"next\", </s.css>;rel=preload, <//x.test>; rel=preconnect",
                "Refresh", "0;url=/caf\u00c3\u00a9");

        assertThat(TestDocuments.links(TestDocuments.with(headers, PageRole.PAGE_ROLE_PAGE, ByteString.EMPTY)))
                .isEqualTo("P/a,b R/s.css P/caf%C3%A9");
    }

    @Test
    void aQueryIsEncodedInThePagesCharsetAndAPathInUtf8() {
        ParsedDocument page =
                TestDocuments.as("text/html; charset=latin1", "<a href='/é?é'></a>", Charset.forName("windows-1252"));

        assertThat(TestDocuments.links(page)).isEqualTo("P/%C3%A9?%E9");
    }

    @Test
    void xhtmlMayCloseAnyTagItself() {
        String xhtml = "<html xmlns='http://www.w3.org/1999/xhtml'><script src='/s'/><a href='/x'/></html>";

        assertThat(TestDocuments.links(TestDocuments.as("application/xhtml+xml", xhtml)))
                .isEqualTo("R/s P/x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            noindex                                     | true  | false
            NONE                                        | true  | true
            index nofollow                              | false | true
            googlebot: noindex, nofollow                | false | false
            otherbot: noindex, Perennial: nofollow      | false | true
            max-image-preview: none, noindex            | true  | false
            unavailable_after: 25 Jun 2010 15:00:00 PST, nofollow | false | true
            """)
    void robotsDirectives(String value, boolean noindex, boolean nofollow) {
        assertThat(List.of(
                        TestDocuments.with(Map.of("X-Robots-Tag", value), PageRole.PAGE_ROLE_PAGE, ByteString.EMPTY),
                        TestDocuments.html(
                                "<meta name=ROBOTS content='" + value + "'><meta name=bingbot content=none>")))
                .allMatch(page -> page.noindex() == noindex && page.nofollow() == nofollow);
    }
}
