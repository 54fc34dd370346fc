package dev.perennial.internal.fetcher.http;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.perennial.internal.core.url.WebUrl;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Downloaded certificates, by the URL that they came from, so that no site can put another's out of use. They are trusted no
 * more than those that a server sends. Safe for use by several threads.
 */
final class IssuerCache {
    private static final int MAX_CERTIFICATES = 500;

    private final Cache<String, List<X509Certificate>> byUrl = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(MAX_CERTIFICATES)
            .<String, List<X509Certificate>>weigher((url, certificates) -> certificates.size())
            .expireAfterWrite(Duration.ofDays(1))
            .build();

    Optional<List<X509Certificate>> get(WebUrl location) {
        return Optional.ofNullable(byUrl.getIfPresent(location.toString()));
    }

    void put(WebUrl location, List<X509Certificate> certificates) {
        byUrl.put(location.toString(), certificates);
    }
}
