package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.proto.PageRole;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SitemapsAndFeedsTest {
    private static final String SITEMAP = """

            <?xml version="1.0" encoding="UTF-8"?>
            <?xml-stylesheet href="s.xsl"?><!-- generated -->
            <urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
              <url><loc>
                http://a.test/1?a=1&amp;b=2 </loc><changefreq>Daily</changefreq></url>
              <url><image:image><image:loc>/no</image:loc></image:image><loc><![CDATA[http://a.test/2]]></loc></url>
              <url><loc>http://a.test/3?raw=1&b=2</loc></url>
              <url><lastmod>2026</lastmod></url>
              <url><loc>http://a.test/4</loc>""";

    @ParameterizedTest
    @ValueSource(strings = {"application/xml", "text/html", "text/plain", "application/octet-stream", ""})
    void aSloppySitemapIsReadUnderAnyType(String type) {
        ParsedDocument sitemap = TestDocuments.as(type, SITEMAP);

        assertThat(TestDocuments.links(sitemap)).isEqualTo("P/1?a=1&b=2 P/2 P/3?raw=1&b=2 P/4");
        assertThat(sitemap.links().get(0).hint().getChangePeriodMs()).isEqualTo(86_400_000);
    }

    @Test
    void anIndexListsSitemaps() {
        String index = "<s:sitemapindex><s:sitemap><s:loc>/a.xml</s:loc></s:sitemap></s:sitemapindex>";

        assertThat(TestDocuments.links(TestDocuments.as("text/xml", index, UTF_16)))
                .isEqualTo("S/a.xml");
    }

    @Test
    void aListOfUrlsIsASitemapOnlyIfItWasNamedAsOne() {
        ByteString list = ByteString.copyFromUtf8("\uFEFFhttp://a.test/1\r\n\r\nnot a URL\n http://a.test/2 ");
        Map<String, String> plain = Map.of("Content-Type", "text/plain");

        assertThat(TestDocuments.links(TestDocuments.with(plain, PageRole.PAGE_ROLE_SITEMAP, list)))
                .isEqualTo("P/1 P/2");
        assertThat(TestDocuments.with(plain, PageRole.PAGE_ROLE_PAGE, list).links())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-03-09                        | 2026-03-09T00:00:00Z
            2026-03                           | 2026-03-01T00:00:00Z
            2026-03-09T10:07+02:00            | 2026-03-09T08:07:00Z
            2026-03-09T10:07:13.250Z          | 2026-03-09T10:07:13Z
            2026-03-09 10:07:13               | 2026-03-09T10:07:13Z
            Mon, 09 Mar 2026 10:07:13 GMT     | 2026-03-09T10:07:13Z
            Fri, 9 March 26 10:07 EST         | 2026-03-09T15:07:00Z
            09 Mar 2026 10:07:13 -0130        | 2026-03-09T11:37:13Z
            0000-00-00                        | 1970-01-01T00:00:00Z
            yesterday                         | 1970-01-01T00:00:00Z
            """)
    void datesBecomeHints(String date, Instant moment) {
        assertThat(
                        Stream.of(
                                "<urlset><url><loc>/p</loc><lastmod>%s</lastmod></url></urlset>",
                                "<rss><channel><item><link>/p</link><pubDate>%s</pubDate></item></channel></rss>",
                                "<feed><entry><published>2001</published><updated>%s</updated><link href='/p'/></entry></feed>"))
                .allSatisfy(xml -> assertThat(TestDocuments.as("text/xml", xml.formatted(date))
                                .links())
                        .extracting(link -> Instant.ofEpochMilli(link.hint().getModifiedMs()))
                        .containsExactly(moment));
    }

    @Test
    void rss() {
        ParsedDocument feed = TestDocuments.as("application/rss+xml", """
                <rss version="2.0"><channel><title>Gazette</title><lastBuildDate>now</lastBuildDate>
                <item><title>Fog &amp; rain</title><link>http://a.test/1</link>
                  <description>&lt;p&gt;Ferries &lt;b&gt;wait&lt;/b&gt;&amp;nbsp;today</description></item>
                <item><guid>http://a.test/2</guid></item>
                <item><title>No page</title><guid isPermaLink="false">http://a.test/no</guid></item>
                </channel></rss>""");

        assertThat(feed.title()).isEqualTo("Gazette");
        assertThat(TestDocuments.links(feed)).isEqualTo("P/1 P/2");
        assertThat(feed.text()).containsExactly("Fog & rain", "Ferries wait today", "http://a.test/2", "No page");
    }

    @Test
    void atomAndRss1() {
        String atom = "<feed xml:base='/blog/'><entry><link rel='enclosure' href='no'/><link href='1'/></entry></feed>";
        String rdf = "<rdf:RDF xmlns='http://purl.org/rss/1.0/'><channel/><item><link>/2</link></item></rdf:RDF>";

        assertThat(TestDocuments.links(TestDocuments.as("application/atom+xml", atom)))
                .isEqualTo("P/blog/1");
        assertThat(TestDocuments.links(TestDocuments.as("application/rdf+xml", rdf)))
                .isEqualTo("P/2");
    }
}
