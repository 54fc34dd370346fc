package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.CrawlerIdentity;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the settings say about requests, read once and shared by all leases. Safe for use by several threads. */
public final class RequestRules implements LeaseRules {
    final UrlCanonicalizer canonicalizer;
    final LinkFilter linkFilter;
    final int maxUrlLength;
    final int maxBody;
    final long timeoutMs;

    private final HttpHeaders common;
    private final List<SiteHeader> siteHeaders;
    private final Set<String> badCertificateHosts;

    public RequestRules(
            UrlConfig urls,
            ScopeConfig scope,
            Optional<String> contactAddress,
            List<SiteHeader> siteHeaders,
            List<String> badCertificateHosts,
            int maxBody,
            Duration timeout) {
        canonicalizer = new UrlCanonicalizer(urls);
        linkFilter = new LinkFilter(scope);
        maxUrlLength = scope.maxUrlLength();
        this.maxBody = maxBody;
        timeoutMs = timeout.toMillis();
        this.siteHeaders = siteHeaders;
        this.badCertificateHosts = Set.copyOf(badCertificateHosts);
        String contact = contactAddress.map(text -> "; +" + text).orElse("");
        common = HttpHeaders.of(
                "User-Agent",
                "Mozilla/5.0 (compatible; " + CrawlerIdentity.TOKEN + "/" + CrawlerIdentity.VERSION + contact + ")",
                "Accept",
                "text/html,application/xhtml+xml,*/*;q=0.8",
                "Accept-Encoding",
                ContentCodings.ACCEPTED);
    }

    @Override
    public RequestRules of(List<Integer> collections, WebUrl url) {
        return this;
    }

    /** The headers that may be archived. */
    HttpHeaders archivedHeaders(WebUrl url, HttpHeaders validators) {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        fields.add(new HttpHeaders.Field("Host", url.authority()));
        fields.addAll(common.fields());
        fields.addAll(validators.fields());
        for (SiteHeader header : siteHeaders) {
            if (header.appliesTo(url)) {
                fields.removeIf(field -> field.is(header.field().name()));
            }
        }
        return new HttpHeaders(fields);
    }

    /** The operator's headers for the site, and the cookies of the chain merged with the operator's into one header. */
    HttpHeaders secretHeaders(WebUrl url, Map<String, String> chainCookies) {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        Map<String, String> cookies = new LinkedHashMap<>();
        for (SiteHeader header : siteHeaders) {
            if (header.appliesTo(url) && header.field().is("Cookie")) {
                cookies.putAll(RedirectCookies.pairsOf(header.field().value()));
            } else if (header.appliesTo(url)) {
                fields.add(header.field());
            }
        }
        cookies.putAll(chainCookies);
        if (!cookies.isEmpty()) {
            fields.add(new HttpHeaders.Field("Cookie", String.join("; ", cookies.values())));
        }
        return new HttpHeaders(fields);
    }

    public boolean acceptsBadCertificate(WebUrl url) {
        return badCertificateHosts.contains(url.host());
    }

    public boolean hasSiteHeaders(WebUrl url) {
        return siteHeaders.stream().anyMatch(header -> header.appliesTo(url));
    }
}
