package dev.perennial.internal.simulator.faults;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Four hosts of three pages. The second page of each is on another scheme, and the third is linked only from a later
 * version of the first, so a link that is lost behind a 304 stays lost. One host has a Crawl-delay, and another's
 * robots.txt redirects to a third.
 */
final class TinyWeb {
    static final List<String> HOSTS = List.of("alpha.test", "bravo.test", "charlie.test", "delta.test");
    static final long CHANGES_END = VirtualClock.START + 45_000;
    static final String SLOW_HOST = "bravo.test";
    static final long CRAWL_DELAY_MS = 1_000;

    private static final List<String> WORDS = List.of(
            "apples",
            "bridges",
            "candles",
            "dragons",
            "engines",
            "forests",
            "gardens",
            "harbours",
            "islands",
            "jackets");

    private final FaultInjector faults;
    private final Map<String, Long> periods = new LinkedHashMap<>();

    TinyWeb(RandomGenerator random, FaultInjector faults) {
        this.faults = faults;
        for (String host : HOSTS) {
            periods.put("http://" + host + "/", 5_000 + random.nextLong(35_000));
            periods.put("https://" + host + "/other", 5_000 + random.nextLong(100_000));
            periods.put("http://" + host + "/later", 5_000 + random.nextLong(100_000));
        }
    }

    /** Three hosts, which do not all belong to one partition, share a server. */
    static String addressOf(String host) {
        return host.equals("delta.test") ? "192.0.2.2" : "192.0.2.1";
    }

    List<String> pages() {
        return List.copyOf(periods.keySet());
    }

    /** The word that tells a page's version at a moment from all its others. */
    String wordOf(String url, long time) {
        return WORDS.get((int) ((Math.min(time, CHANGES_END) - VirtualClock.START) / periods.get(url)));
    }

    HttpResponse answer(WebUrl url, Optional<String> etag, long now) {
        if (faults.occurs(FaultInjector.Kind.THROTTLE)) {
            return HttpResponse.of(429, HttpHeaders.of("Retry-After", "1"), ByteString.EMPTY);
        }
        if (url.toString().equals("http://delta.test/robots.txt")) {
            return HttpResponse.of(301, HttpHeaders.of("Location", "http://alpha.test/robots.txt"), ByteString.EMPTY);
        }
        if (url.path().equals("/robots.txt")) {
            String rules =
                    "User-agent: *\nDisallow: /private\n" + (url.host().equals(SLOW_HOST) ? "Crawl-delay: 1\n" : "");
            return HttpResponse.of(200, HttpHeaders.of("Content-Type", "text/plain"), ByteString.copyFromUtf8(rules));
        }
        if (!periods.containsKey(url.toString())) {
            return HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY);
        }
        String word = wordOf(url.toString(), now);
        HttpHeaders headers = HttpHeaders.of("Content-Type", "text/html; charset=utf-8", "ETag", '"' + word + '"');
        return etag.equals(headers.first("ETag"))
                ? HttpResponse.of(304, headers, ByteString.EMPTY)
                : HttpResponse.of(200, headers, ByteString.copyFromUtf8(html(url, word)));
    }

    private static String html(WebUrl url, String word) {
        String neighbour = HOSTS.get((HOSTS.indexOf(url.host()) + 1) % HOSTS.size());
        String links = !url.path().equals("/")
                ? ""
                : "<a href=https://" + neighbour + "/other></a><a href=/private></a><a href=http://outside.test/></a>"
                        + (word.equals(WORDS.get(0)) ? "" : "<a href=/later></a>");
        return "<title>" + word + "</title><article><p>This is the main story of " + url.path()
                + ", and today it is all about " + word + ", as every reader will have noticed by now.</p></article>"
                + links;
    }
}
