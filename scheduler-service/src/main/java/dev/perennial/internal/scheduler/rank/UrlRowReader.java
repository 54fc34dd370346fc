package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.SiteCache;
import java.util.Collection;
import java.util.List;

/** Reads the rows of URLs on many sites in one go. */
public final class UrlRowReader {
    /** What is done with the row of a URL that the crawl knows. */
    interface RowAction {
        void accept(LoadedSite site, String url, KnownUrl row);
    }

    private final SiteCache sites;
    private final KnownUrls knownUrls;

    public UrlRowReader(SiteCache sites, KnownUrls knownUrls) {
        this.sites = sites;
        this.knownUrls = knownUrls;
    }

    /** Each row includes what the action has written for earlier URLs. */
    void forEach(Collection<String> urls, RowAction action) {
        if (urls.isEmpty()) {
            return;
        }
        sites.prefetch(urls.stream().map(PageUrls::hostOf).toList());
        List<String> ofKnownSites = urls.stream()
                .filter(url -> sites.find(PageUrls.hostOf(url)).isPresent())
                .toList();
        knownUrls.prefetch(ofKnownSites);
        for (String url : ofKnownSites) {
            LoadedSite site = sites.get(PageUrls.hostOf(url));
            knownUrls.get(site, url).ifPresent(row -> action.accept(site, url, row));
        }
    }
}
