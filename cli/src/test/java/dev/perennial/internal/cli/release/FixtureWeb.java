package dev.perennial.internal.cli.release;

import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sites of the stored crawl. They are served by an HTTP proxy on any free port, so that the stored URLs need no port.
 * A change to what they serve needs a new recording.
 */
final class FixtureWeb implements AutoCloseable {
    /** Has robots.txt, a sitemap, and pages that change, stay the same, vanish and redirect. */
    static final String NEWS = "http://127.0.14.1";
    /** Was captured twice. */
    static final String SHOP = "http://127.0.14.2";
    /** Was paused before its backlog was fetched. */
    static final String PAUSED = "http://127.0.14.3";
    /** Its seed was still unread. */
    static final String SEEDED = "http://127.0.14.4";
    /** On the cluster, its observation was still unread. */
    static final String OBSERVED = "http://127.0.14.5";
    /** On the cluster, its fetch result was still unread. */
    static final String FETCHED = "http://127.0.14.6";
    /** On the cluster, its fetch task was still unread. */
    static final String LEASED = "http://127.0.14.7";

    /** Enough to fill a chunk of the site's queue in the store. */
    static final List<String> BACKLOG = IntStream.range(0, 300)
            .mapToObj(i -> PAUSED + "/backlog/" + i + "-one-of-the-many-pages-that-wait-for-a-first-visit")
            .toList();

    static final int LAST_RECORDED_EDITION = 2;
    static final List<String> HEADLINES = List.of(
            "The ferry runs on time",
            "A storm closes the harbour",
            "Divers repair the northern pier",
            "Fishing boats return with herring");

    private final ScriptedServer proxy = new ScriptedServer().otherwise(this::answer);
    private volatile int edition;

    FixtureWeb(int edition) {
        this.edition = edition;
    }

    void publish(int edition) {
        this.edition = edition;
    }

    /** The flags of a process that crawls this web. */
    List<String> flags() {
        return List.of("--proxy=" + proxy.url(""), "--allow-net=127.0.14.0/24", "--delay=0");
    }

    List<ScriptedServer.Call> requests(String url) {
        return proxy.calls(url);
    }

    private void answer(ScriptedServer.Call call) throws IOException {
        switch (call.target()) {
            case NEWS + "/robots.txt" ->
                call.respond(
                        200,
                        "User-agent: *\nDisallow: /private\nSitemap: " + NEWS + "/sitemap.xml\n",
                        "Content-Type: text/plain");
            case NEWS + "/sitemap.xml" -> call.respond(200, sitemap(NEWS + "/listed"), "Content-Type: application/xml");
            case NEWS + "/" ->
                page(
                        call,
                        "Harbour",
                        "Tide tables",
                        "/news",
                        "/about",
                        "/old",
                        "/moved",
                        "/away",
                        "/private",
                        "/removed",
                        "/notes.txt",
                        "/broken",
                        "http://127.0.14.99/");
            case NEWS + "/news" -> page(call, "News", HEADLINES.get(edition), "/");
            case NEWS + "/about" -> {
                if (call.header("If-None-Match").equals("\"about\"")) {
                    call.write("HTTP/1.1 304 Not Modified\r\nETag: \"about\"\r\n\r\n");
                } else {
                    call.respond(
                            200,
                            html("About", "Caf&eacute; by the harbour"),
                            "Content-Type: text/html",
                            "ETag: \"about\"");
                }
            }
            case NEWS + "/old" -> {
                if (edition == 0) {
                    page(call, "Old", "Last year's timetable");
                } else {
                    call.respond(404, "");
                }
            }
            case NEWS + "/moved" -> call.respond(301, "", "Location: /target");
            case NEWS + "/away" -> call.respond(301, "", "Location: " + SHOP + "/");
            case NEWS + "/notes.txt" -> call.respond(200, "Plain notes\n", "Content-Type: text/plain");
            case NEWS + "/broken" -> call.respond(403, "");
            case SHOP + "/" -> page(call, "Shop", "Ropes and nets", "/prices", "/hours", "/missing");
            case SHOP + "/prices" -> page(call, "Prices", edition < 2 ? "Ropes are cheap" : "Nets are dear");
            case NEWS + "/target",
                    NEWS + "/listed",
                    NEWS + "/removed",
                    NEWS + "/private",
                    SHOP + "/hours",
                    PAUSED + "/",
                    SEEDED + "/",
                    OBSERVED + "/",
                    FETCHED + "/",
                    LEASED + "/" -> page(call, "Page", "This is " + call.target());
            default -> {
                if (BACKLOG.contains(call.target())) {
                    page(call, "Backlog", "This is " + call.target());
                } else {
                    call.respond(404, "");
                }
            }
        }
    }

    private static void page(ScriptedServer.Call call, String title, String text, String... links) throws IOException {
        call.html(html(title, text, links));
    }

    private static String html(String title, String text, String... links) {
        return "<!doctype html><title>" + title + "</title><h1>" + title + "</h1><p>" + text + "</p>"
                + Stream.of(links)
                        .map(link -> "<a href=\"" + link + "\">more</a> ")
                        .collect(Collectors.joining());
    }

    private static String sitemap(String url) {
        return "<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\"><url><loc>" + url
                + "</loc><lastmod>2020-01-01</lastmod><changefreq>daily</changefreq></url></urlset>";
    }

    @Override
    public void close() throws IOException {
        proxy.close();
    }
}
