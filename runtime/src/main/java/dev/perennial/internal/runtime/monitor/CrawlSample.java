package dev.perennial.internal.runtime.monitor;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.collection.CollectionSummary;
import dev.perennial.internal.admin.status.CrawlStatus;
import java.util.List;

/** What one scrape reports of the whole crawl. */
record CrawlSample(CrawlStatus status, List<CollectionSummary> collections) {
    static CrawlSample of(CrawlAdmin crawl) {
        return new CrawlSample(crawl.status().read(), crawl.collections().list());
    }
}
