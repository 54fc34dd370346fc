package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.charset.DocumentCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** How a body is read. */
enum DocumentKind {
    HTML,
    XHTML,
    SITEMAP,
    URL_LIST,
    FEED,
    XML,
    JSON,
    CSV,
    CSS,
    PLAIN,
    /** Archived and compared by digest. */
    OPAQUE;

    private static final int HEAD_BYTES = 4096;
    private static final Set<String> UNTYPED = Set.of("", "unknown/unknown", "application/unknown");
    private static final Set<String> CSV_TYPES = Set.of("text/csv", "application/csv", "text/tab-separated-values");
    private static final Set<String> HTML_TAGS = Set.of(
            "html",
            "head",
            "body",
            "title",
            "meta",
            "link",
            "script",
            "style",
            "iframe",
            "frameset",
            "h1",
            "div",
            "font",
            "table",
            "a",
            "b",
            "br",
            "p");
    private static final List<String> BINARY_STARTS = List.of(
            "%PDF-", "\u0089PNG", "GIF87a", "GIF89a", "\u00ff\u00d8\u00ff", "PK\3\4", "\37\u008b", "RIFF", "wOF");

    /**
     * Follows the MIME Sniffing Standard in trusting a declared type, so plain text is never read as HTML. Sitemaps and
     * feeds are the exception: they are served under every type, so their root element decides.
     */
    static DocumentKind sniff(String type, ByteString body, String path, boolean namedAsSitemap) {
        boolean untyped = UNTYPED.contains(type);
        boolean xml = type.endsWith("/xml") || (type.endsWith("+xml") && !type.startsWith("image/"));
        if (type.equals("text/css")) {
            return CSS;
        }
        if (type.endsWith("/json") || type.endsWith("+json")) {
            return JSON;
        }
        boolean csv = CSV_TYPES.contains(type) || path.endsWith(".csv") || path.endsWith(".tsv");
        boolean textual = csv || (type.startsWith("text/") && !type.endsWith("script"));
        if (!(textual || xml || untyped || namedAsSitemap || type.endsWith("/octet-stream") || type.endsWith("gzip"))) {
            return OPAQUE;
        }
        String head = head(body);
        if (BINARY_STARTS.stream().anyMatch(head::startsWith)) {
            return OPAQUE;
        }
        String root = rootElement(head);
        if (root.equals("urlset") || root.equals("sitemapindex")) {
            return SITEMAP;
        }
        if (root.equals("rss") || root.equals("feed") || (root.equals("rdf") && head.contains("purl.org/rss"))) {
            return FEED;
        }
        if (namedAsSitemap && head.stripLeading().regionMatches(true, 0, "http", 0, 4)) {
            return URL_LIST;
        }
        if (type.equals("application/xhtml+xml") || (xml && root.equals("html"))) {
            return XHTML;
        }
        if (type.equals("text/html") || (untyped && HTML_TAGS.contains(root))) {
            return HTML;
        }
        if (xml || (untyped && head.stripLeading().startsWith("<?xml"))) {
            return root.equals("svg") ? OPAQUE : XML;
        }
        if (!(textual || untyped) || head.chars().anyMatch(DocumentKind::isBinary) || path.endsWith(".js")) {
            return OPAQUE;
        }
        return csv ? CSV : path.endsWith(".json") ? JSON : path.endsWith(".css") ? CSS : PLAIN;
    }

    private static String head(ByteString body) {
        ByteString bytes = DocumentCharsets.withoutByteOrderMark(body);
        return bytes.substring(0, Math.min(bytes.size(), HEAD_BYTES))
                .toString(DocumentCharsets.byteOrderMark(body).orElse(ISO_8859_1));
    }

    /** In lower case, without a prefix. Empty if text comes first. */
    private static String rootElement(String head) {
        int at = 0;
        while (true) {
            while (at < head.length() && head.charAt(at) <= ' ') {
                at++;
            }
            if (!head.startsWith("<", at)) {
                return "";
            }
            if (head.regionMatches(true, at, "<!doctype html", 0, 14)) {
                return "html";
            }
            if (!head.startsWith("<?", at) && !head.startsWith("<!", at)) {
                break;
            }
            int close = head.indexOf('>', at);
            int subset = head.indexOf('[', at);
            String end = head.startsWith("<!--", at) ? "-->" : subset >= 0 && subset < close ? "]>" : ">";
            at = head.indexOf(end, at);
            if (at < 0) {
                return "";
            }
            at += end.length();
        }
        int end = at + 1;
        while (end < head.length() && head.charAt(end) > ' ' && "/>".indexOf(head.charAt(end)) < 0) {
            end++;
        }
        String name = head.substring(at + 1, end);
        return name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT);
    }

    /** The MIME Sniffing Standard's binary data bytes, which text does not hold. */
    static boolean isBinary(int c) {
        return c < ' ' && c != '\t' && c != '\n' && c != '\f' && c != '\r' && c != 0x1b;
    }
}
