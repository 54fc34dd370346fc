package dev.perennial.internal.cli.capture;

import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;

/** A site whose pages a test writes. Each has an ETag, and the text {@code NOW} in one differs at every request. */
public final class PaperSite implements AutoCloseable {
    final ScriptedServer server;

    private final String host;
    private final ConcurrentMap<String, String> pages = new ConcurrentHashMap<>();
    private int read;

    public PaperSite(String host) {
        this.host = host;
        server = new ScriptedServer(ServerSocketFactory.getDefault(), host).otherwise(this::answer);
    }

    public PaperSite page(String path, String text, String... links) {
        return file(
                path,
                "<title>" + path + "</title><p>" + text + "</p>"
                        + Stream.of(links)
                                .map(link -> "<a href=\"" + link + "\">more</a>")
                                .collect(Collectors.joining()));
    }

    PaperSite file(String path, String body) {
        pages.put(path, body);
        return this;
    }

    /** Takes paths, each followed by its changefreq. */
    PaperSite sitemap(String... entries) {
        StringBuilder xml = new StringBuilder("<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">");
        for (int i = 0; i < entries.length; i += 2) {
            xml.append("<url><loc>" + url(entries[i]) + "</loc><changefreq>" + entries[i + 1] + "</changefreq></url>");
        }
        return file("/robots.txt", "Sitemap: " + url("/sitemap.xml")).file("/sitemap.xml", xml + "</urlset>");
    }

    public void remove(String path) {
        pages.remove(path);
    }

    public String url(String path) {
        return server.url(host, path);
    }

    /** What was requested since the last call. */
    List<String> log() {
        List<String> all = server.targets();
        List<String> fresh = all.subList(read, all.size());
        read = all.size();
        return fresh;
    }

    private void answer(ScriptedServer.Call call) throws IOException {
        String page = pages.get(call.target());
        if (page == null) {
            call.respond(404, "");
            return;
        }
        String body = page.replace("NOW", "at " + server.calls().size());
        String tag = "\"" + body.hashCode() + "\"";
        String type = Map.of("txt", "text/plain", "xml", "application/xml", "css", "text/css", "png", "image/png")
                .getOrDefault(call.target().substring(call.target().lastIndexOf('.') + 1), "text/html");
        boolean same = call.header("If-None-Match").equals(tag);
        call.respond(same ? 304 : 200, same ? "" : body, "Content-Type: " + type, "ETag: " + tag);
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
