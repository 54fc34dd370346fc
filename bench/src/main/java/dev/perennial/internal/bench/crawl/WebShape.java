package dev.perennial.internal.bench.crawl;

import com.google.common.primitives.Ints;
import java.time.Duration;

/**
 * A web of equal sites, each on a loopback address of its own. Page 0 of a site is its root.
 *
 * @param pageBytes about how long a page is
 * @param links on each page
 * @param latency how long the server holds back each page
 */
record WebShape(int sites, int pagesPerSite, int pageBytes, int links, Duration latency) {
    private static final int SITES_PER_NETWORK = 250;

    /** Pages of ordinary size, for measurements that include the bodies. */
    static WebShape ordinary(int sites, int pagesPerSite) {
        return new WebShape(sites, pagesPerSite, 27_000, 40, Duration.ZERO);
    }

    /** Short pages, for measurements that begin once every page has been fetched. */
    static WebShape shortPages(int sites, int pagesPerSite) {
        return new WebShape(sites, pagesPerSite, 0, 0, Duration.ZERO);
    }

    WebShape withLatency(Duration wait) {
        return new WebShape(sites, pagesPerSite, pageBytes, links, wait);
    }

    int pages() {
        return sites * pagesPerSite;
    }

    static String address(int site) {
        return "127.0." + (1 + site / SITES_PER_NETWORK) + "." + (1 + site % SITES_PER_NETWORK);
    }

    static String path(int page) {
        return page == 0 ? "/" : "/articles/" + page + ".html";
    }

    /** The page with this path, or -1. */
    int pageAt(String path) {
        if (path.equals("/")) {
            return 0;
        }
        Integer page = path.startsWith("/articles/") && path.endsWith(".html")
                ? Ints.tryParse(path.substring("/articles/".length(), path.length() - ".html".length()))
                : null;
        return page != null && page > 0 && page < pagesPerSite ? page : -1;
    }
}
