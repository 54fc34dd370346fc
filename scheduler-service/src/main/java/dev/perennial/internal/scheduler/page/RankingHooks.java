package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.site.LoadedSite;
import java.util.List;

/** The calls from page handling into URL ranking. An interface, so that this package does not depend on that one. */
public interface RankingHooks {
    /** Whether the link's URL must wait in a priority queue, rather than be queued at once. */
    boolean mustWaitForRank(Link link);

    /** Stores the row of a new URL that must wait, with the record that it will start from. */
    KnownUrl enqueueByRank(LoadedSite site, Link link, KnownUrl row, PageState page);

    /** Notes what a link says about a URL that is known. */
    KnownUrl onLinkOffered(LoadedSite site, Link link, KnownUrl row);

    /** For a page that is scheduled regardless of its rank. If it was not a kept page, its visit will make it one. */
    KnownUrl onScheduled(LoadedSite site, String url, KnownUrl row);

    /** For a page that the operator removes. */
    KnownUrl onPageRemoved(LoadedSite site, String url, KnownUrl row);

    void onSiteRemoved(LoadedSite site);

    /** Notes whether a visit found the page live, and returns its record. */
    PageState onVisited(LoadedSite site, PageState before, PageState after);

    /** Ranks again the records that were ranked under other settings, or never. */
    List<PageState> rerankOutdated(LoadedSite site, List<PageState> pages);
}
