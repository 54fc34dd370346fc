package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.CrawlerIdentity;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.session.SiteCredentials;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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
    public final SiteCredentials credentials;
    private final Set<String> badCertificateHosts;

    public RequestRules(
            UrlConfig urls,
            ScopeConfig scope,
            Optional<String> contactAddress,
            SiteCredentials credentials,
            List<String> badCertificateHosts,
            int maxBody,
            Duration timeout) {
        canonicalizer = new UrlCanonicalizer(urls);
        linkFilter = new LinkFilter(scope);
        maxUrlLength = scope.maxUrlLength();
        this.maxBody = maxBody;
        timeoutMs = timeout.toMillis();
        this.credentials = credentials;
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
    HttpHeaders archivedHeaders(WebUrl url, HttpHeaders ofJob) {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        fields.add(new HttpHeaders.Field("Host", url.authority()));
        fields.addAll(common.fields());
        fields.addAll(ofJob.fields());
        credentials.headersFor(url).forEach(own -> fields.removeIf(field -> field.is(own.name())));
        return new HttpHeaders(fields);
    }

    public boolean acceptsBadCertificate(WebUrl url) {
        return badCertificateHosts.contains(url.host());
    }
}
