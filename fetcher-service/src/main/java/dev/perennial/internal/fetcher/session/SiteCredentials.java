package dev.perennial.internal.fetcher.session;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteCookies.Cookie;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the operator has given the crawl to identify itself with. Each goes only to the site that it was given for. */
public record SiteCredentials(List<SiteHeader> headers, List<FormLogin> logins, ImportedCookies imported) {

    /** Whether any of the collection's own apply. */
    public boolean areOwn(WebUrl url) {
        return headersFor(url).findAny().isPresent() || loginFor(url).isPresent();
    }

    /** Tells the cookies that were given for these from those of others. 0 if none apply. */
    public int idFor(WebUrl url) {
        List<Cookie> cookies = imported.of(url.host());
        if (cookies.isEmpty() && !areOwn(url)) {
            return 0;
        }
        Hasher hash = Hashing.sha256().newHasher();
        headersFor(url).forEach(field -> hash.putUnencodedChars(field.name() + ":" + field.value()));
        loginFor(url).ifPresent(login -> hash.putUnencodedChars(login.secret()));
        cookies.forEach(cookie -> hash.putBytes(cookie.toByteArray()));
        return hash.hash().asInt() | 1;
    }

    public Optional<FormLogin> loginFor(WebUrl url) {
        return logins.stream()
                .filter(login -> login.url().origin().equals(url.origin()))
                .findFirst();
    }

    public Stream<HttpHeaders.Field> headersFor(WebUrl url) {
        return headers.stream().filter(header -> header.appliesTo(url)).map(SiteHeader::field);
    }

    /** The operator's headers, with all cookies merged into one header. Those that the site has set since win. */
    public HttpHeaders secretHeaders(WebUrl url, CookieJar jar, long now) {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        Map<String, String> cookies = new LinkedHashMap<>();
        headersFor(url).forEach(field -> {
            if (field.is("Cookie")) {
                cookies.putAll(CookieJar.pairsOf(field.value()));
            } else {
                fields.add(field);
            }
        });
        cookies.putAll(
                CookieJar.pairsFor(url, Stream.concat(imported.of(url.host()).stream(), jar.of(idFor(url))), now));
        if (!cookies.isEmpty()) {
            fields.add(new HttpHeaders.Field("Cookie", String.join("; ", cookies.values())));
        }
        return new HttpHeaders(fields);
    }
}
