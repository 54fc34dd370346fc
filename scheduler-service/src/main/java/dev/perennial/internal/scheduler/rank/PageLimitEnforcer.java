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
 * Keeps the collection at its size, with the best pages in it (Cho and Garcia-Molina, 2000). A page that is put out
 * stays a candidate, and if it comes back it goes on from its last visit.
 */
public final class PageLimitEnforcer {
    private static final int TICKETS_PER_STEP = 2_048;
    private static final int TICKETS_PER_READ = 256;

    private final UrlPriorityQueues priorityQueues;
    private final UrlRowReader rowReader;
    private final UrlRankWriter rankWriter;
    private final PageEditor edits;
    private final InFlightPages inFlightPages;
    private final PartitionTotals partitionTotals;
    private final PartitionQuota partitionQuota;
    private final boolean capped;
    private long pages;
    private int tickets;
    private boolean unfinished;

    public PageLimitEnforcer(
            UrlPriorityQueues priorityQueues,
            UrlRowReader rowReader,
            UrlRankWriter rankWriter,
            PageEditor edits,
            InFlightPages inFlightPages,
            PartitionTotals partitionTotals,
            PartitionQuota partitionQuota,
            UrlPriority urlPriority) {
        this.priorityQueues = priorityQueues;
        this.rowReader = rowReader;
        this.rankWriter = rankWriter;
        this.edits = edits;
        this.inFlightPages = inFlightPages;
        this.partitionTotals = partitionTotals;
        this.partitionQuota = partitionQuota;
        capped = urlPriority.isCapped();
    }

    /** The census must be settled. */
    public void advance(long now) {
        long quota = partitionQuota.quota(now);
        pages = partitionTotals.totals().getPages();
        tickets = 0;
        do {
            unfinished = improve(quota, now);
        } while (unfinished && tickets < TICKETS_PER_STEP);
    }

    /** Whether pages are about to be taken in. */
    public boolean isGrowing() {
        return unfinished || partitionQuota.willGrow(partitionTotals.totals().build());
    }

    public long nextMoment() {
        return unfinished ? 0 : partitionQuota.nextMoment();
    }

    /** Returns whether it got anywhere. */
    private boolean improve(long quota, long now) {
        Map.Entry<Integer, Long> best = priorityQueues.outsiders.counts().lastEntry();
        if (best != null && pages < quota) {
            return takeIn(best.getKey(), Math.min(best.getValue(), quota - pages));
        }
        Map.Entry<Integer, Long> weakest = priorityQueues.members.counts().firstEntry();
        if (weakest == null || weakest.getKey() / 2 == UrlPriority.LEVELS) {
            return false;
        }
        long surplus = priorityQueues.members.size() - quota;
        boolean outranked =
                best != null && pages == quota && best.getKey() >= weakest.getKey() / 2 + UrlPriority.MARGIN;
        long leaving = surplus > 0 ? surplus : outranked ? requireNonNull(best).getValue() : 0;
        return leaving > 0 && putOut(weakest.getKey(), Math.min(weakest.getValue(), leaving), now);
    }

    private boolean takeIn(int level, long most) {
        List<String> urls = take(priorityQueues.outsiders, level, most);
        rowReader.forEach(urls, (site, url, row) -> {
            if (UrlPriorityQueues.levelIn(Place.PLACE_OUTSIDE, row.getStanding()) == level) {
                rankWriter.update(
                        site,
                        url,
                        row,
                        standing -> standing.setPlace(Place.PLACE_WAITING).setMember(capped));
                pages++;
            }
        });
        return !urls.isEmpty();
    }

    private boolean putOut(int rung, long most, long now) {
        List<String> urls = take(priorityQueues.members, rung, most);
        List<String> away = new ArrayList<>();
        rowReader.forEach(urls, (site, url, row) -> {
            if (UrlPriorityQueues.memberRung(row.getStanding()) != rung) {
                return;
            }
            // Its visit is let finish, so that what it archives is also announced.
            if (inFlightPages.of(url).isPresent()) {
                away.add(url);
                priorityQueues.members.putBack(rung, url);
                return;
            }
            KnownUrl withdrawn = KnownUrls.isUnscheduled(row) ? row : edits.withdraw(site, url, row, now);
            rankWriter.update(
                    site,
                    url,
                    withdrawn,
                    standing -> standing.setPlace(Place.PLACE_OUTSIDE).clearMember());
            pages--;
        });
        return away.size() < urls.size();
    }

    private List<String> take(BucketPriorityQueue priorityQueue, int rung, long most) {
        List<String> urls = priorityQueue.take(rung, Math.min(most, TICKETS_PER_READ));
        tickets += urls.size();
        return urls;
    }
}
