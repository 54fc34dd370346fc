package dev.perennial.internal.core.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An http or https URL, parsed and written as the <a href="https://url.spec.whatwg.org/">URL Standard</a> says. */
public final class WebUrl {
    private final String scheme;
    private final String userInfo;
    private final String host;
    private final int port;
    private final String path;
    private final @Nullable String query;
    private final @Nullable String fragment;
    private final String href;

    WebUrl(
            String scheme,
            String userInfo,
            String host,
            int port,
            String path,
            @Nullable String query,
            @Nullable String fragment) {
        this.scheme = scheme;
        this.userInfo = userInfo;
        this.host = host;
        this.port = port;
        this.path = path;
        this.query = query;
        this.fragment = fragment;
        this.href = scheme + "://" + (userInfo.isEmpty() ? "" : userInfo + "@") + authority() + pathAndQuery()
                + (fragment == null ? "" : "#" + fragment);
    }

    /** Empty unless the text is an absolute http or https URL. */
    public static Optional<WebUrl> parse(String text) {
        return Optional.ofNullable(UrlParser.parse(text, null, UTF_8));
    }

    /** Empty unless the reference leads to an http or https URL. */
    public Optional<WebUrl> resolve(String reference) {
        return resolve(reference, UTF_8);
    }

    /** Resolves a link in a document. As in a browser, the query is encoded in the document's charset. */
    public Optional<WebUrl> resolve(String reference, Charset documentCharset) {
        return Optional.ofNullable(UrlParser.parse(reference, this, documentCharset));
    }

    public String scheme() {
        return scheme;
    }

    public boolean isHttps() {
        return scheme.equals("https");
    }

    /** {@code user:password}, {@code user} or nothing. */
    public String userInfo() {
        return userInfo;
    }

    /** In lower-case ASCII. An IPv6 address has its brackets. */
    public String host() {
        return host;
    }

    /** The port to connect to, which is the scheme's own if none was written. */
    public int port() {
        return port;
    }

    /** The host, and the port unless it is the scheme's own: the value of a Host header. */
    public String authority() {
        return port == defaultPort(scheme) ? host : host + ":" + port;
    }

    /** Such as {@code https://example.org:8443}, without a final slash. */
    public String origin() {
        return scheme + "://" + authority();
    }

    /** Starts with a slash. */
    public String path() {
        return path;
    }

    /** Without its question mark. */
    public Optional<String> query() {
        return Optional.ofNullable(query);
    }

    /** The target of a request. */
    public String pathAndQuery() {
        return query == null ? path : path + "?" + query;
    }

    public Optional<String> fragment() {
        return Optional.ofNullable(fragment);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof WebUrl url && href.equals(url.href);
    }

    @Override
    public int hashCode() {
        return href.hashCode();
    }

    @Override
    public String toString() {
        return href;
    }

    static int defaultPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }
}
