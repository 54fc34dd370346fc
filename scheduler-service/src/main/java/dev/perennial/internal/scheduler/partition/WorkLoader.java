package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.rank.PageLimitEnforcer;
import dev.perennial.internal.scheduler.site.ParkedSiteQueue;
import dev.perennial.internal.scheduler.site.ReadyTimes;

/**
 * Loads the work that no message has asked for: pages that the page limit now allows, and parked sites that have work.
 */
interface WorkLoader {
    /** For a scheduler that serves one capture, and leaves the rest of the crawl as it is. */
    WorkLoader NONE = new WorkLoader() {
        @Override
        public void enforcePageLimit(long now) {}

        @Override
        public long nextPageLimitCheckAt() {
            return ReadyTimes.NEVER;
        }

        @Override
        public void unparkSites(PartitionLimits limits, long now) {}

        @Override
        public long nextUnparkAt(PartitionLimits limits, long now) {
            return ReadyTimes.NEVER;
        }
    };

    void enforcePageLimit(long now);

    long nextPageLimitCheckAt();

    void unparkSites(PartitionLimits limits, long now);

    long nextUnparkAt(PartitionLimits limits, long now);

    /** For a crawl. */
    record ForCrawl(PageLimitEnforcer pageLimit, ParkedSiteQueue parkedSites) implements WorkLoader {
        @Override
        public void enforcePageLimit(long now) {
            pageLimit.advance(now);
        }

        @Override
        public long nextPageLimitCheckAt() {
            return pageLimit.nextWorkAt();
        }

        @Override
        public void unparkSites(PartitionLimits limits, long now) {
            parkedSites.unpark(now, limits.unparksPerStep());
        }

        @Override
        public long nextUnparkAt(PartitionLimits limits, long now) {
            return parkedSites.nextWorkAt(now, limits.unparksPerStep());
        }
    }
}
