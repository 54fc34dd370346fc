package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.HeaderUrls;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Optional;
import java.util.Set;

/** Reads where a response redirects to. */
final class RedirectTargets {
    private static final Set<Integer> STATUSES = Set.of(301, 302, 303, 307, 308);

    private RedirectTargets() {}

    static boolean isRedirect(HttpResponse response) {
        return STATUSES.contains(response.status());
    }

    /** Without fragment and credentials. Empty if Location is absent or leads to no http or https URL. */
    static Optional<WebUrl> target(WebUrl from, HttpResponse response) {
        return response.headers()
                .first("Location")
                .filter(location -> !location.isBlank())
                .flatMap(location -> from.resolve(HeaderUrls.escapeBytes(location)))
                .flatMap(url -> WebUrl.parse(url.origin() + url.pathAndQuery()));
    }
}
