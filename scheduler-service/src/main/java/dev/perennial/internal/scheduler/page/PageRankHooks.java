package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.site.LoadedSite;
import java.util.List;

/** What the handling of pages tells the ranking, and asks of it.  */
public interface PageRankHooks {
    /** Whether the link's URL must wait for its turn, rather than be queued at once. */
    boolean mustWait(Link link);

    /** Stores the row of a new URL that must wait, with the record that it will start from. */
    KnownUrl putInLine(LoadedSite site, Link link, KnownUrl row, PageState page);

    /** Notes what a link says about a URL that is known. */
    KnownUrl offered(LoadedSite site, Link link, KnownUrl row);

    /** For a page that is given a record from outside the order. If it was no member, its visit will make it one. */
    KnownUrl scheduled(LoadedSite site, String url, KnownUrl row);

    /** For a page that the operator removes. */
    KnownUrl removed(LoadedSite site, String url, KnownUrl row);

    void siteRemoved(LoadedSite site);

    /** Notes what a visit has shown of the page's life, and returns its record. */
    PageState visited(LoadedSite site, PageState before, PageState after);

    /** Brings records that were ranked under other settings, or never, under the present ones. */
    List<PageState> current(LoadedSite site, List<PageState> pages);
}
