package dev.perennial.internal.simulator.ordering;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.core.order.TopicWords;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.simulator.crawl.VirtualWeb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** HTML pages by URL, which never change. The first of each host is its seed. */
public final class StaticWeb implements VirtualWeb {
    private static final HttpHeaders HTML = HttpHeaders.of("Content-Type", "text/html; charset=utf-8");

    private final Map<String, ByteString> pages;

    StaticWeb(Map<String, ByteString> pages) {
        this.pages = pages;
    }

    /** The HTML files of a directory as one site, which begins at its index.html. */
    public static StaticWeb ofDirectory(Path directory) throws IOException {
        Map<String, ByteString> pages = new LinkedHashMap<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : Stream.concat(Stream.of(directory.resolve("index.html")), files.sorted())
                    .toList()) {
                if (file.toString().endsWith(".html")) {
                    pages.put(
                            "http://manual.test/" + file.getFileName(), ByteString.copyFrom(Files.readAllBytes(file)));
                }
            }
        }
        return new StaticWeb(pages);
    }

    @Override
    public HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        ByteString page = pages.get(url.toString());
        return page == null
                ? HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY)
                : HttpResponse.of(200, HTML, page);
    }

    public Set<String> urls() {
        return pages.keySet();
    }

    List<String> seeds() {
        Map<String, String> byHost = new LinkedHashMap<>();
        pages.keySet().forEach(url -> byHost.putIfAbsent(PageUrls.hostOf(url), url));
        return List.copyOf(byHost.values());
    }

    /** For each page, the other pages that it links to. */
    public Map<String, Set<String>> links() {
        DocumentParser documentParser = new DocumentParser(ContentConfig.from(Settings.DEFAULTS), Optional.empty());
        UrlCanonicalizer canonicalizer = new UrlCanonicalizer(UrlConfig.from(Settings.DEFAULTS));
        Map<String, Set<String>> links = new LinkedHashMap<>();
        pages.forEach((url, page) -> links.put(
                url,
                documentParser.read(WebUrl.parse(url).orElseThrow(), HTML::all, page).links().stream()
                        .map(link -> canonicalizer.canonical(link.url()).toString())
                        .filter(target -> pages.containsKey(target) && !target.equals(url))
                        .collect(Collectors.toCollection(LinkedHashSet::new))));
        return links;
    }

    /** The pages with a word in their title or ten mentions in their text. */
    public Set<String> onTopic(TopicWords topic) {
        DocumentParser documentParser = new DocumentParser(ContentConfig.from(Settings.DEFAULTS), Optional.empty());
        Set<String> found = new HashSet<>();
        pages.forEach((url, page) -> {
            ParsedDocument document = documentParser.read(WebUrl.parse(url).orElseThrow(), HTML::all, page);
            if (topic.isMentionedIn(document.title()) || topic.mentionsIn(String.join(" ", document.text())) >= 10) {
                found.add(url);
            }
        });
        return found;
    }
}
