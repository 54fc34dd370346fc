package dev.perennial.internal.admin.purge;

import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.proto.Purge;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Widens a purge by what redirects tie to its pages. A page that redirects within its origin holds the records of the
 * target, so the target's content can lie under other pages, and a page's content under another URL.
 */
public final class RedirectResolver {
    private final VersionIndex index;
    private final UrlIndex known;
    private final ArchivedUrls archived;

    public RedirectResolver(RowStore store) {
        index = new VersionIndex(store);
        known = new UrlIndex(store);
        archived = new ArchivedUrls(store);
    }

    /**
     * Adds the pages that now redirect to a purged URL, and the targets that only purged pages led to. Pages that did so
     * earlier are listed apart. The site's other pages are read only if a redirect is involved.
     */
    public Purge resolve(Purge purge) {
        Set<String> urls = new LinkedHashSet<>(purge.getUrlsList());
        Set<String> ownTargets = urls.stream().flatMap(this::targetsOf).collect(Collectors.toCollection(TreeSet::new));
        ownTargets.removeAll(urls);
        ownTargets.removeAll(known.getAll(ownTargets).keySet());
        if (ownTargets.isEmpty() && urls.stream().noneMatch(index::wasRedirectTarget)) {
            return purge;
        }
        Purge.Builder resolved = purge.toBuilder();
        archived.ofSite(purge.getHost()).filter(url -> !urls.contains(url)).forEach(other -> {
            Set<String> targets = targetsOf(other).collect(Collectors.toSet());
            ownTargets.removeAll(targets);
            if (redirectsNow(other, targets, urls)) {
                resolved.addUrls(other);
            } else if (!Collections.disjoint(targets, urls)) {
                resolved.addFormerRedirects(other);
            }
        });
        return resolved.addAllUrls(ownTargets).build();
    }

    private boolean redirectsNow(String url, Set<String> targets, Set<String> purged) {
        return !Collections.disjoint(targets, purged)
                && index.latest(url)
                        .filter(latest -> purged.contains(latest.getFetch().getFinalUrl())
                                || purged.contains(latest.getPage().getStored().getTargetUrl()))
                        .isPresent();
    }

    private Stream<String> targetsOf(String url) {
        return index.versions(url, Long.MAX_VALUE)
                .map(version -> version.getFetch().getFinalUrl())
                .filter(target -> !target.isEmpty())
                .distinct();
    }
}
