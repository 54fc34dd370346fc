package dev.perennial.internal.scheduler.rank;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.PageEditor;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Holds the crawl to --max-pages and keeps the best pages (Cho and Garcia-Molina, 2000). An excluded page stays a
 * candidate, and if it comes back it goes on from its last visit.
 */
public final class PageLimitEnforcer {
    private static final int ENTRIES_PER_STEP = 2_048;
    private static final int ENTRIES_PER_READ = 256;

    private final UrlPriorityQueues priorityQueues;
    private final UrlRowReader rowReader;
    private final UrlRankWriter rankWriter;
    private final PageEditor editor;
    private final InFlightPages inFlightPages;
    private final PartitionTotals partitionTotals;
    private final PartitionQuota partitionQuota;
    private final boolean capped;
    private long pages;
    private int entriesRead;
    private boolean unfinished;

    public PageLimitEnforcer(
            UrlPriorityQueues priorityQueues,
            UrlRowReader rowReader,
            UrlRankWriter rankWriter,
            PageEditor editor,
            InFlightPages inFlightPages,
            PartitionTotals partitionTotals,
            PartitionQuota partitionQuota,
            UrlPriority urlPriority) {
        this.priorityQueues = priorityQueues;
        this.rowReader = rowReader;
        this.rankWriter = rankWriter;
        this.editor = editor;
        this.inFlightPages = inFlightPages;
        this.partitionTotals = partitionTotals;
        this.partitionQuota = partitionQuota;
        capped = urlPriority.hasPageLimit();
    }

    /** The partition's totals must be up to date. */
    public void advance(long now) {
        long quota = partitionQuota.quota(now);
        pages = partitionTotals.totals().getPages();
        entriesRead = 0;
        do {
            unfinished = rebalance(quota, now);
        } while (unfinished && entriesRead < ENTRIES_PER_STEP);
    }

    /** Whether pages are about to be included. */
    public boolean isGrowing() {
        return unfinished || partitionQuota.willGrow(partitionTotals.totals().build());
    }

    public long nextWorkAt() {
        return unfinished ? 0 : partitionQuota.nextWorkAt();
    }

    /** Includes or excludes some pages, and returns whether it made progress. */
    private boolean rebalance(long quota, long now) {
        Map.Entry<Integer, Long> best = priorityQueues.excluded.counts().lastEntry();
        if (best != null && pages < quota) {
            return include(best.getKey(), Math.min(best.getValue(), quota - pages));
        }
        Map.Entry<Integer, Long> weakest = priorityQueues.kept.counts().firstEntry();
        if (weakest == null || weakest.getKey() / 2 == UrlPriority.LEVELS) {
            return false;
        }
        long surplus = priorityQueues.kept.size() - quota;
        boolean outranked =
                best != null && pages == quota && best.getKey() >= weakest.getKey() / 2 + UrlPriority.MARGIN;
        long leaving = surplus > 0 ? surplus : outranked ? requireNonNull(best).getValue() : 0;
        return leaving > 0 && exclude(weakest.getKey(), Math.min(weakest.getValue(), leaving), now);
    }

    private boolean include(int level, long max) {
        List<String> urls = take(priorityQueues.excluded, level, max);
        rowReader.forEach(urls, (site, url, row) -> {
            if (UrlPriorityQueues.levelIn(Place.PLACE_OUTSIDE, row.getStanding()) == level) {
                rankWriter.update(
                        site,
                        url,
                        row,
                        rankState -> rankState.setPlace(Place.PLACE_WAITING).setMember(capped));
                pages++;
            }
        });
        return !urls.isEmpty();
    }

    private boolean exclude(int priority, long max, long now) {
        List<String> urls = take(priorityQueues.kept, priority, max);
        List<String> stillInFlight = new ArrayList<>();
        rowReader.forEach(urls, (site, url, row) -> {
            if (UrlPriorityQueues.keptPriority(row.getStanding()) != priority) {
                return;
            }
            // Its visit is allowed to finish, so that what it archives is also announced.
            if (inFlightPages.find(url).isPresent()) {
                stillInFlight.add(url);
                priorityQueues.kept.putBack(priority, url);
                return;
            }
            KnownUrl unscheduled = KnownUrls.isUnscheduled(row) ? row : editor.unschedule(site, url, row, now);
            rankWriter.update(
                    site,
                    url,
                    unscheduled,
                    rankState -> rankState.setPlace(Place.PLACE_OUTSIDE).clearMember());
            pages--;
        });
        return stillInFlight.size() < urls.size();
    }

    private List<String> take(BucketPriorityQueue priorityQueue, int priority, long max) {
        List<String> urls = priorityQueue.take(priority, Math.min(max, ENTRIES_PER_READ));
        entriesRead += urls.size();
        return urls;
    }
}
