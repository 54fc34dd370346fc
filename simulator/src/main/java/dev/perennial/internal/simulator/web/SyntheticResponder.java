package dev.perennial.internal.simulator.web;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/** Answers requests for a synthetic web, without I/O. */
public final class SyntheticResponder {
    private static final String HTML = "text/html; charset=utf-8";
    private static final int UPDATES = 3;
    private static final int PAGE_BYTES = 4000;
    // Typical sizes, for fitting a page to about that length.
    private static final int FRAME_BYTES = 400;
    private static final int UPDATE_BYTES = 230;
    private static final int LINK_BYTES = 80;
    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    /** The version is that of the page that was served or confirmed, and absent for anything else. */
    public record Answer(int status, Map<String, String> headers, String body, OptionalLong version) {
        static Answer other(int status, String type, String body) {
            return new Answer(status, Map.of("Content-Type", type), body, OptionalLong.empty());
        }
    }

    private final SyntheticWeb web;
    private final IntFunction<String> origins;

    /** Takes the origin of each site, such as {@code http://127.0.1.1:8000}. */
    public SyntheticResponder(SyntheticWeb web, IntFunction<String> origins) {
        this.web = web;
        this.origins = origins;
    }

    /** The validator is the value of If-None-Match or else of If-Modified-Since, or empty. */
    public Answer answer(int site, String path, String validator, long timeMs) {
        if (path.equals("/robots.txt")) {
            String sitemap = web.hasSitemap(site) ? "Sitemap: " + origins.apply(site) + "/sitemap.xml\n" : "";
            return Answer.other(
                    200, "text/plain", "User-agent: *\nDisallow: " + SyntheticWeb.FORBIDDEN + "\n" + sitemap);
        }
        if (path.equals("/sitemap.xml") && web.hasSitemap(site)) {
            return Answer.other(200, "application/xml", sitemap(site, timeMs));
        }
        if (path.startsWith(SyntheticWeb.FORBIDDEN)) {
            return Answer.other(200, HTML, "<!doctype html><title>Staff only</title><p>No crawler should be here.");
        }
        return web.find(site, path)
                .filter(page -> page.existsAt(timeMs))
                .map(page -> page(page, validator, timeMs))
                .orElseGet(() -> Answer.other(404, HTML, "<!doctype html><title>Not found</title><p>No such page."));
    }

    private Answer page(WebPage page, String validator, long timeMs) {
        long version = page.versionAt(timeMs);
        Map<String, String> headers = new HashMap<>();
        if (page.validator() == WebPage.Validator.ETAG) {
            headers.put("ETag", "\"" + Long.toHexString(HashRandom.key(page.key(), version)) + "\"");
        } else if (page.validator() == WebPage.Validator.LAST_MODIFIED) {
            headers.put("Last-Modified", HTTP_DATE.format(Instant.ofEpochMilli(page.startOfVersion(version))));
        }
        if (headers.containsValue(validator)) {
            return new Answer(304, headers, "", OptionalLong.of(version));
        }
        headers.put("Content-Type", HTML);
        return new Answer(200, headers, html(page, version, timeMs), OptionalLong.of(version));
    }

    private String html(WebPage page, long version, long timeMs) {
        String title = web.titleOf(page.site(), page.index());
        String footer = footer(page, timeMs);
        StringBuilder html = new StringBuilder(PAGE_BYTES + 1024);
        html.append("<!doctype html>\n<html lang=\"en\">\n<head><meta charset=\"utf-8\"><title>")
                .append(title);
        html.append("</title></head>\n<body>\n<header>");
        link(html, "/", ProseGenerator.siteName(page.site()));
        html.append("</header>\n<main>\n<h1>").append(title).append("</h1>\n");
        // Like a live report: each change adds an entry at the top, and the oldest drops out.
        for (int age = 0; age < UPDATES && !page.isStatic(); age++) {
            paragraph(html, HashRandom.of(HashRandom.key(page.key(), -4), version - age), 2);
        }
        for (WebPage story : page.index() == 0 ? web.stories(page.site(), timeMs) : List.<WebPage>of()) {
            link(html.append("<h2>"), story.path(), web.titleOf(story.site(), story.index()));
            html.append("</h2>\n");
        }
        // The number of static paragraphs must not depend on the parts that change.
        int end = html.length()
                + PAGE_BYTES
                - FRAME_BYTES
                - (page.isStatic() ? 0 : UPDATES * UPDATE_BYTES)
                - SyntheticWeb.LINKS * LINK_BYTES;
        RandomGenerator staticText = HashRandom.of(page.key(), -5);
        do {
            paragraph(html, staticText, 3);
        } while (html.length() < end);
        return html.append("</main>\n").append(footer).toString();
    }

    private String footer(WebPage page, long timeMs) {
        StringBuilder html = new StringBuilder("<nav><ul>\n");
        for (long index : web.linksOf(page)) {
            link(html.append("<li>"), web.pathOf(page.site(), index), web.titleOf(page.site(), index));
            html.append('\n');
        }
        int neighbour = HashRandom.of(page.key(), -6).nextInt(web.plan().sites());
        link(html.append("<li>"), origins.apply(neighbour) + "/", ProseGenerator.siteName(neighbour));
        link(html.append("\n<li>"), SyntheticWeb.FORBIDDEN + "staff-" + page.index() % 2 + ".html", "Staff");
        html.append("\n</ul></nav>\n");
        if (page.noisy()) {
            html.append("<aside>").append(ProseGenerator.advert(HashRandom.of(page.key(), timeMs)));
            html.append("</aside>\n<footer>Page generated at ").append(Instant.ofEpochMilli(timeMs));
            html.append("</footer>\n");
        }
        return html.append("</body>\n</html>\n").toString();
    }

    private String sitemap(int site, long timeMs) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.append("<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n");
        for (WebPage page : web.pages(site)) {
            xml.append("<url><loc>").append(origins.apply(site)).append(page.path());
            xml.append("</loc><lastmod>").append(Instant.ofEpochMilli(page.startOfVersion(page.versionAt(timeMs))));
            xml.append("</lastmod></url>\n");
        }
        return xml.append("</urlset>\n").toString();
    }

    private static void paragraph(StringBuilder html, RandomGenerator random, int sentences) {
        ProseGenerator.paragraph(html.append("<p>"), random, sentences);
        html.append("</p>\n");
    }

    private static void link(StringBuilder html, String target, String text) {
        html.append("<a href=\"").append(target).append("\">").append(text).append("</a>");
    }
}
