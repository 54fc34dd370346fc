package dev.perennial.internal.content.xml;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.content.link.LinkRelations;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.Zone;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Reads <a href="https://www.sitemaps.org/protocol.html">sitemaps</a> and their indexes, an entry at a time. */
public final class SitemapReader {
    /** The protocol's limit, after unzipping. */
    public static final int MAX_BYTES = 50 << 20;

    private static final int MAX_ENTRY_CHARS = 1 << 20;
    private static final int MAX_ROOT_NODES = 4 * LinkCollector.MAX_LINKS;
    private static final int MAX_TOP_NODES = 100;
    private static final int MAX_LASTMOD_CHARS = 40;
    private static final int PATH = 1;
    private static final Map<String, Duration> PERIODS = Map.of(
            "always", Duration.ofMillis(1),
            "hourly", Duration.ofHours(1),
            "daily", Duration.ofDays(1),
            "weekly", Duration.ofDays(7),
            "monthly", Duration.ofDays(30),
            "yearly", Duration.ofDays(365),
            "never", Duration.ofDays(36_500));

    private SitemapReader() {}

    public static void readXml(DocumentSource source, DocumentBuilder document) {
        ByteString allowed = source.bytes().substring(0, Math.min(source.bytes().size(), MAX_BYTES));
        BoundedMarkupParser parse = new BoundedMarkupParser(
                new DocumentSource(source.url(), allowed, source.charset()), Parser.xmlParser());
        parse.resetLimits(MAX_ENTRY_CHARS);
        parse.run(element -> {
            Element root = element.parent();
            if (root == null || root.parent() == null || root.parent().parent() != null) {
                return;
            }
            entry(element, document);
            element.empty().clearAttributes();
            parse.resetLimits(MAX_ENTRY_CHARS);
            if (root.childNodeSize() > MAX_ROOT_NODES || root.parent().childNodeSize() > MAX_TOP_NODES) {
                parse.stop();
            }
        });
        if (parse.wasTruncated() || source.bytes().size() > MAX_BYTES) {
            document.markTruncated();
        }
    }

    public static void readText(DocumentSource source, DocumentBuilder document) {
        if (source.isOverlong()) {
            document.markTruncated();
        }
        source.text()
                .lines()
                .map(String::strip)
                .filter(line -> line.regionMatches(true, 0, "http", 0, 4))
                .forEach(line -> {
                    document.links().page(line);
                    addBlock(line, document);
                });
    }

    private static void entry(Element entry, DocumentBuilder document) {
        String prefix = XmlText.prefix(entry);
        String location = XmlText.childText(entry, prefix + "loc");
        if (location.isEmpty()) {
            return;
        }
        String lastmod = TextBuffer.normalize(XmlText.childText(entry, prefix + "lastmod"), MAX_LASTMOD_CHARS);
        String frequency = XmlText.childText(entry, prefix + "changefreq").toLowerCase(Locale.ROOT);
        Hint hint = Hint.newBuilder()
                .setModifiedMs(FeedDates.epochMs(lastmod))
                .setChangePeriodMs(
                        PERIODS.getOrDefault(frequency, Duration.ZERO).toMillis())
                .build();
        boolean index = XmlText.localName(entry).equals("sitemap");
        document.links().add(location, index ? PageRole.PAGE_ROLE_SITEMAP : PageRole.PAGE_ROLE_PAGE, hint);
        addBlock(location + " " + lastmod, document);
        // An entry names its translations in xhtml:link elements.
        for (Element child = entry.firstElementChild(); child != null; child = child.nextElementSibling()) {
            if (XmlText.localName(child).equals("link")) {
                LinkRelations.add(child.attr("href"), child.attr("rel"), child.attr("type"), document.links());
            }
        }
    }

    /** A new lastmod is what a sitemap is visited for, so it must never be taken for a clock. */
    private static void addBlock(String text, DocumentBuilder document) {
        document.add(TextBlock.of(TextBuffer.normalize(text), PATH, BlockKind.BLOCK_KIND_ITEM)
                .withZone(Zone.ZONE_WATCHED));
    }
}
