package dev.perennial.internal.simulator.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.ChangeEvent;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** A crawl in virtual time of pages on one site, each of which answers by the number of its fetch, from 1. */
final class ScriptedPages {
    static final String SITE = "http://harbour.test";
    static final String ARTICLE = "<h1>New berths</h1>"
            + "<p>The harbour board met on Tuesday and approved new berths for the fishing fleet, ending a dispute that had lasted since the storm.</p>"
            + "<p>Work is to begin in spring, and the contractor expects the channel to stay open apart from a few nights of pile driving.</p>"
            + "<p>Owners of pleasure boats will be offered moorings in the inner basin, where the fees are to stay as they are for now.</p>";

    /** An event, and the fetch of its page that gave it. */
    record Seen(int fetch, ChangeEvent event) {
        @Override
        public String toString() {
            return fetch + " "
                    + event.getKind().name().replace("CHANGE_KIND_", "").toLowerCase(Locale.ROOT);
        }
    }

    private final Map<String, IntFunction<HttpResponse>> scripts = new LinkedHashMap<>();
    private final ListMultimap<String, Long> fetches = ArrayListMultimap.create();
    private final ListMultimap<String, Seen> events = ArrayListMultimap.create();
    private final VirtualCrawl crawl;
    private Function<String, HttpResponse> otherPaths = path -> status(404);

    /** Visits come every minute unless the settings say otherwise. */
    ScriptedPages(UnaryOperator<Settings> settings) {
        crawl = new VirtualCrawl(
                settings.apply(Settings.DEFAULTS
                        .with(ScopeSettings.MAX_DEPTH, "0")
                        .with(ScopeSettings.REQUISITES, "false")
                        .with(CrawlSettings.MIN_INTERVAL, "1m")
                        .with(CrawlSettings.MAX_INTERVAL, "1m")),
                1,
                this::answer);
        crawl.watch(envelope -> {
            if (envelope.message() instanceof ChangeEvent event) {
                String path = event.getUrl().substring(SITE.length());
                events.put(path, new Seen(fetches.get(path).size(), event));
            }
        });
    }

    ScriptedPages() {
        this(settings -> settings);
    }

    ScriptedPages serve(String path, IntFunction<HttpResponse> script) {
        scripts.put(path, script);
        crawl.seed(List.of(SITE + path));
        return this;
    }

    ScriptedPages elsewhere(Function<String, HttpResponse> answer) {
        otherPaths = answer;
        return this;
    }

    /** Runs until the page has been fetched so often, and returns its events after the first. */
    List<Seen> after(String path, int count) {
        for (int steps = 0; fetches.get(path).size() < count; steps++) {
            assertThat(steps).as("steps until fetch %d of %s", count, path).isLessThan(200_000);
            crawl.run(Duration.ofSeconds(5));
        }
        crawl.run(Duration.ofSeconds(5));
        return events.get(path).stream().skip(1).toList();
    }

    ChangeEvent firstEvent(String path) {
        return events.get(path).get(0).event();
    }

    Duration gapBefore(String path, int fetch) {
        return Duration.ofMillis(
                fetches.get(path).get(fetch - 1) - fetches.get(path).get(fetch - 2));
    }

    VirtualCrawl crawl() {
        return crawl;
    }

    static HttpResponse html(String body) {
        return typed("text/html; charset=utf-8", body);
    }

    static HttpResponse typed(String type, String body) {
        return HttpResponse.of(200, HttpHeaders.of("Content-Type", type), ByteString.copyFromUtf8(body));
    }

    static HttpResponse status(int status) {
        return HttpResponse.of(status, HttpHeaders.NONE, ByteString.EMPTY);
    }

    static HttpResponse redirect(String target) {
        return HttpResponse.of(302, HttpHeaders.of("Location", target), ByteString.EMPTY);
    }

    private HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        String path = url.pathAndQuery();
        if (!scripts.containsKey(path)) {
            return path.equals("/robots.txt") ? status(404) : otherPaths.apply(path);
        }
        fetches.put(path, now);
        return scripts.get(path).apply(fetches.get(path).size());
    }
}
