package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.rank.PageLimitEnforcer;
import dev.perennial.internal.scheduler.site.ParkedSiteQueue;
import dev.perennial.internal.scheduler.site.ReadyTimes;

/** How work comes in that no message has asked for: pages join the collection, and parked sites return to memory. */
interface WorkLoader {
    /** For a scheduler that serves one capture, and leaves the rest of the crawl as it is. */
    WorkLoader CLOSED = new WorkLoader() {
        @Override
        public void chooseMembers(long now) {}

        @Override
        public long nextChoice() {
            return ReadyTimes.NEVER;
        }

        @Override
        public void wakeSites(PartitionLimits limits, long now) {}

        @Override
        public long nextWake(PartitionLimits limits, long now) {
            return ReadyTimes.NEVER;
        }
    };

    void chooseMembers(long now);

    long nextChoice();

    void wakeSites(PartitionLimits limits, long now);

    long nextWake(PartitionLimits limits, long now);

    /** For a crawl. */
    record Open(PageLimitEnforcer pageLimit, ParkedSiteQueue parkedSites) implements WorkLoader {
        @Override
        public void chooseMembers(long now) {
            pageLimit.advance(now);
        }

        @Override
        public long nextChoice() {
            return pageLimit.nextMoment();
        }

        @Override
        public void wakeSites(PartitionLimits limits, long now) {
            parkedSites.wake(now, limits.wakesPerStep());
        }

        @Override
        public long nextWake(PartitionLimits limits, long now) {
            return parkedSites.nextMoment(now, limits.wakesPerStep());
        }
    }
}
