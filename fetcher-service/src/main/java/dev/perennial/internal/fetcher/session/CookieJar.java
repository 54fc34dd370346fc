package dev.perennial.internal.fetcher.session;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteCookies;
import dev.perennial.internal.proto.SiteCookies.Cookie;
import io.netty.handler.codec.DateFormatter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The cookies of one host during one lease (RFC 6265, section 5). Each belongs to the credentials that it was given for,
 * so a collection without them never uses the session of one that has them.
 */
public final class CookieJar {
    private static final int MAX_COOKIES = 50;
    private static final int MAX_BYTES = 16 << 10;
    private static final int MAX_LENGTH = 4096;
    private static final int MAX_LOGINS = 4;
    private static final long MAX_AGE_S = Duration.ofDays(400).toSeconds();
    private static final Splitter PARTS = Splitter.on(';').trimResults();

    private final SiteCookies before;
    private final List<Cookie> cookies;
    private final List<SiteCookies.Login> logins;

    public CookieJar(SiteCookies stored) {
        before = stored;
        cookies = new ArrayList<>(stored.getCookiesList());
        logins = new ArrayList<>(stored.getLoginsList());
    }

    /** Empty if nothing has changed. */
    public Optional<SiteCookies> changed() {
        return Optional.of(SiteCookies.newBuilder()
                        .addAllCookies(cookies)
                        .addAllLogins(logins)
                        .build())
                .filter(now -> !now.equals(before));
    }

    public void accept(WebUrl from, int credentials, HttpHeaders headers, long now) {
        for (String line : headers.all("Set-Cookie")) {
            if (line.length() <= MAX_LENGTH && line.chars().noneMatch(c -> c < ' ' && c != '\t')) {
                accept(from, credentials, PARTS.splitToList(line), now);
            }
        }
    }

    public Optional<SiteCookies.Login> lastLogin(int credentials) {
        return logins.stream()
                .filter(login -> login.getCredentials() == credentials)
                .findFirst();
    }

    public void add(SiteCookies.Login login) {
        logins.removeIf(other -> other.getCredentials() == login.getCredentials());
        logins.add(login);
        logins.subList(0, Math.max(0, logins.size() - MAX_LOGINS)).clear();
    }

    Stream<Cookie> of(int credentials) {
        return cookies.stream().filter(cookie -> cookie.getCredentials() == credentials);
    }

    /** The {@code name=value} pairs to send, by name. Of two with one name, the longer path wins, and then the later. */
    static Map<String, String> pairsFor(WebUrl url, Stream<Cookie> cookies, long now) {
        Map<String, String> pairs = new LinkedHashMap<>();
        cookies.filter(cookie -> covers(cookie.getPath(), url.path())
                        && (url.isHttps() || !cookie.getSecure())
                        && !hasExpired(cookie, now))
                .sorted(Comparator.comparingInt(cookie -> cookie.getPath().length()))
                .forEach(cookie -> pairs.put(
                        cookie.getName(),
                        cookie.getName().isEmpty() ? cookie.getValue() : cookie.getName() + "=" + cookie.getValue()));
        return pairs;
    }

    /** The same from a Cookie header. */
    static Map<String, String> pairsOf(String header) {
        Map<String, String> pairs = new LinkedHashMap<>();
        PARTS.omitEmptyStrings().split(header).forEach(pair -> pairs.put(nameOf(pair), pair));
        return pairs;
    }

    private void accept(WebUrl from, int credentials, List<String> parts, long now) {
        String pair = parts.get(0);
        Map<String, String> attributes = new HashMap<>();
        parts.subList(1, parts.size())
                .forEach(part -> attributes.put(nameOf(part).toLowerCase(Locale.ROOT), valueOf(part)));
        String path = attributes.getOrDefault("path", "");
        Cookie cookie = Cookie.newBuilder()
                .setCredentials(credentials)
                .setName(pair.contains("=") ? nameOf(pair) : "")
                .setValue(valueOf(pair))
                .setPath(
                        path.startsWith("/")
                                ? path
                                : from.path()
                                        .substring(0, Math.max(1, from.path().lastIndexOf('/'))))
                .setSecure(attributes.containsKey("secure"))
                .setExpiresMs(expiry(attributes, now))
                .build();
        cookies.removeIf(other -> hasExpired(other, now)
                || (other.getCredentials() == credentials
                        && other.getName().equals(cookie.getName())
                        && other.getPath().equals(cookie.getPath())));
        if (!hasExpired(cookie, now) && !pair.isEmpty()) {
            cookies.add(cookie);
        }
        while (cookies.size() > MAX_COOKIES
                || cookies.stream().mapToInt(Cookie::getSerializedSize).sum() > MAX_BYTES) {
            cookies.remove(0);
        }
    }

    private static long expiry(Map<String, String> attributes, long now) {
        Long maxAge = Longs.tryParse(attributes.getOrDefault("max-age", ""));
        if (maxAge != null) {
            return maxAge <= 0 ? 1 : now + 1000 * Math.min(maxAge, MAX_AGE_S);
        }
        return Optional.ofNullable(DateFormatter.parseHttpDate(attributes.getOrDefault("expires", "")))
                .map(date -> Math.max(1, date.toInstant().toEpochMilli()))
                .orElse(0L);
    }

    private static boolean hasExpired(Cookie cookie, long now) {
        return cookie.getExpiresMs() != 0 && cookie.getExpiresMs() <= now;
    }

    private static String nameOf(String pair) {
        int equals = pair.indexOf('=');
        return equals < 0 ? pair : pair.substring(0, equals).strip();
    }

    private static String valueOf(String pair) {
        return pair.substring(pair.indexOf('=') + 1).strip();
    }

    private static boolean covers(String cookiePath, String path) {
        return path.equals(cookiePath) || path.startsWith(cookiePath.endsWith("/") ? cookiePath : cookiePath + "/");
    }
}
