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
    interface Visitor {
        void visit(LoadedSite site, String url, KnownUrl row);
    }

    private final SiteCache sites;
    private final KnownUrls known;

    public UrlRowReader(SiteCache sites, KnownUrls known) {
        this.sites = sites;
        this.known = known;
    }

    /** Each row is as the visits before it have left it. */
    void forEach(Collection<String> urls, Visitor visitor) {
        if (urls.isEmpty()) {
            return;
        }
        sites.prefetch(urls.stream().map(PageUrls::hostOf).toList());
        List<String> ofKnownSites = urls.stream()
                .filter(url -> sites.find(PageUrls.hostOf(url)).isPresent())
                .toList();
        known.prefetch(ofKnownSites);
        for (String url : ofKnownSites) {
            LoadedSite site = sites.get(PageUrls.hostOf(url));
            known.get(site, url).ifPresent(row -> visitor.visit(site, url, row));
        }
    }
}
