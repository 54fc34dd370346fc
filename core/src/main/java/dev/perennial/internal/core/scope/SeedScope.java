package dev.perennial.internal.core.scope;

import dev.perennial.internal.core.url.HostNames;
import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.core.url.WebUrl;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scope as set membership: each seed adds scope keys (its host, domain and path prefix) to a set, and a URL is in scope
 * if the set has a key that covers it. A seed adds the keys of every mode, so the mode can change between runs. A key
 * and the URLs that it covers share a registrable domain, and so a scheduler partition. The keys are part of the stored
 * format.
 */
public final class SeedScope {
    private final ScopeSettings.Mode mode;

    public SeedScope(ScopeSettings.Mode mode) {
        this.mode = mode;
    }

    public boolean coversAll() {
        return mode == ScopeSettings.Mode.ANY;
    }

    public List<String> keysOf(WebUrl seed) {
        return List.of(
                hostKey(seed), domainKey(seed), prefixKey(seed, seed.path().lastIndexOf('/')));
    }

    /**
     * Whether a redirect from a directory leads to another one that is written without its final slash, as from /blog/
     * to /harbour. Taking that for a file would bring all of its neighbours into scope.
     */
    public static boolean leadsToDirectory(String from, WebUrl to) {
        String path = UrlParameters.of(from).path();
        String name = to.path().substring(to.path().lastIndexOf('/') + 1);
        return path.endsWith("/")
                && !name.isEmpty()
                && name.indexOf('.') < 0
                && to.query().isEmpty()
                && (path.equals("/") || !to.path().endsWith(path + name));
    }

    /** Any one of these puts the URL in scope. There are none if {@link #coversAll}. */
    public List<String> keysCovering(WebUrl url) {
        return switch (mode) {
            case HOST -> List.of(hostKey(url));
            case DOMAIN -> List.of(domainKey(url));
            case PREFIX ->
                IntStream.range(0, url.path().length())
                        .filter(i -> url.path().charAt(i) == '/')
                        .mapToObj(slash -> prefixKey(url, slash))
                        .toList();
            case ANY -> List.of();
        };
    }

    private static String hostKey(WebUrl url) {
        return "host:" + HostNames.withoutWww(url.host());
    }

    private static String domainKey(WebUrl url) {
        return "domain:" + HostNames.registrableDomain(url.host());
    }

    private static String prefixKey(WebUrl url, int slash) {
        return "prefix:" + HostNames.withoutWww(url.authority()) + url.path().substring(0, slash + 1);
    }
}
