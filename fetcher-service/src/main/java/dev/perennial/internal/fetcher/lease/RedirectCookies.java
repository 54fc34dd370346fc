package dev.perennial.internal.fetcher.lease;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The cookies of one redirect chain, which stays on one host and is over in minutes (RFC 6265, section 5). */
final class RedirectCookies {
    private static final int MAX_COOKIES = 50;
    private static final int MAX_LENGTH = 4096;
    private static final Splitter PARTS = Splitter.on(';').trimResults();

    private record Id(String name, String path) {}

    private record Cookie(String pair, boolean secure) {}

    private final Map<Id, Cookie> jar = new LinkedHashMap<>();

    /** The {@code name=value} pairs of a Cookie header, by name. */
    static Map<String, String> pairsOf(String header) {
        Map<String, String> pairs = new LinkedHashMap<>();
        PARTS.omitEmptyStrings().split(header).forEach(pair -> pairs.put(nameOf(pair), pair));
        return pairs;
    }

    void accept(WebUrl from, HttpHeaders headers, long now) {
        for (String line : headers.all("Set-Cookie")) {
            if (line.length() <= MAX_LENGTH && line.chars().noneMatch(c -> c < ' ' && c != '\t')) {
                accept(from, PARTS.splitToList(line), now);
            }
        }
    }

    /** The {@code name=value} pairs to send, by name. Of two with one name, the longer path wins. */
    Map<String, String> pairsFor(WebUrl url) {
        Map<String, String> pairs = new LinkedHashMap<>();
        jar.entrySet().stream()
                .filter(entry -> covers(entry.getKey().path(), url.path()))
                .filter(entry -> url.isHttps() || !entry.getValue().secure())
                .sorted(Comparator.comparingInt(entry -> entry.getKey().path().length()))
                .forEach(entry ->
                        pairs.put(entry.getKey().name(), entry.getValue().pair()));
        return pairs;
    }

    private void accept(WebUrl from, List<String> parts, long now) {
        String pair = parts.get(0);
        Map<String, String> attributes = new HashMap<>();
        for (String part : parts.subList(1, parts.size())) {
            attributes.put(
                    nameOf(part).toLowerCase(Locale.ROOT),
                    part.substring(part.indexOf('=') + 1).strip());
        }
        String path = attributes.getOrDefault("path", "");
        if (!path.startsWith("/")) {
            path = from.path().substring(0, Math.max(1, from.path().lastIndexOf('/')));
        }
        Long maxAge = Longs.tryParse(attributes.getOrDefault("max-age", ""));
        boolean expired = maxAge != null
                ? maxAge <= 0
                : HttpTimes.parse(attributes.getOrDefault("expires", "")).orElse(Long.MAX_VALUE) <= now;
        Id id = new Id(nameOf(pair), path);
        jar.remove(id);
        if (!expired && !pair.isEmpty() && jar.size() < MAX_COOKIES) {
            jar.put(id, new Cookie(pair, attributes.containsKey("secure")));
        }
    }

    private static String nameOf(String pair) {
        int equals = pair.indexOf('=');
        return equals < 0 ? pair : pair.substring(0, equals).strip();
    }

    private static boolean covers(String cookiePath, String path) {
        return path.equals(cookiePath) || path.startsWith(cookiePath.endsWith("/") ? cookiePath : cookiePath + "/");
    }
}
