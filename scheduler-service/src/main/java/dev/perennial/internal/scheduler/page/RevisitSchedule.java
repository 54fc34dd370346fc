package dev.perennial.internal.scheduler.page;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.store.RecordDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Moves pages from the time buckets into their sites' queues as they fall due. */
public final class RevisitSchedule {
    private static final int MAX_TIMELY_PAGES = 64;
    // A visit may come a fiftieth of its interval early, which saves most records a third and fourth move to a finer
    // bucket.
    private static final int EARLY_SHARE = 50;
    // Even spacing may hold a visit back by a tenth of its interval; one that is later than that is late.
    private static final int LATE_SHARE = 10;
    private static final long MIN_LATENESS_MS = 5_000;

    private final TimeBuckets buckets;
    private final SiteCache sites;
    private final PartitionTotals partitionTotals;
    private final SupersededRecords superseded;
    private final CollectionPolicy policy;
    private final PageMemberships memberships;
    private final RankingHooks rankHooks;
    private final KnownUrls knownUrls;
    private int queriesEra;

    public RevisitSchedule(
            TimeBuckets buckets,
            SiteCache sites,
            PartitionTotals partitionTotals,
            SupersededRecords superseded,
            CollectionPolicy policy,
            PageMemberships memberships,
            RankingHooks rankHooks,
            KnownUrls knownUrls) {
        this.knownUrls = knownUrls;
        this.buckets = buckets;
        this.sites = sites;
        this.partitionTotals = partitionTotals;
        this.superseded = superseded;
        this.policy = policy;
        this.memberships = memberships;
        this.rankHooks = rankHooks;
    }

    /**
     * Queues a page that is already in the totals. Its due time may be only a time to plan it again, so even a past one
     * goes to a time bucket.
     */
    public void schedule(LoadedSite site, PageState page, long now) {
        if (PartitionTotals.isUnfetched(page)) {
            site.add(SiteQueue.NEW, page);
        } else if (PageMemberships.needsLinks(page)) {
            // Where a page redirects to is not stored with it, so that takes a request.
            site.add(
                    SiteQueue.REQUESTED,
                    page.toBuilder()
                            .setReread(page.getPresence() == Presence.PRESENCE_LIVE)
                            .build());
        } else {
            buckets.add(page.toByteString(), page.getDueMs(), now);
        }
    }

    /** From now on, pages that are planned anew lose the weight that other queries gave them. */
    public void setQueriesEra(int era) {
        queriesEra = era;
    }

    /** Takes back a page that was leased and got no outcome. */
    public void putBack(LoadedSite site, PageState page, long now) {
        if (PartitionTotals.isUnfetched(page)) {
            site.add(SiteQueue.NEW, page);
        } else {
            enqueue(site, page, now);
        }
    }

    /** Reads up to {@code limit} records from the buckets that have come up. */
    public void advance(CollectionPrices prices, long now, int limit) {
        List<PageState> due = new ArrayList<>();
        for (ByteString record : buckets.takeDue(now, limit)) {
            PageState page = RecordDecoder.parse(PageState.parser(), record);
            if (isDue(page, now)) {
                due.add(page);
            } else {
                buckets.add(record, page.getDueMs(), now);
            }
        }
        replan(due, prices, now);
    }

    /** Reads up to {@code limit} records that a sweep or a site's removal has set aside. */
    public void review(CollectionPrices prices, long now, int limit) {
        replan(
                buckets.takeForReview(limit).stream()
                        .map(record -> RecordDecoder.parse(PageState.parser(), record))
                        .toList(),
                prices,
                now);
    }

    /** Has the queued pages of a removed site dropped, a few at a time. */
    void discardQueues(LoadedSite site) {
        site.detachQueues().forEach(buckets::addToReview);
    }

    /**
     * Has the queue of new pages cleared of superseded records, a few at a time, if a capture has taken many of them.
     */
    public void compactNewQueue(LoadedSite site) {
        if (site.supersededRecords() * 2 >= site.size(SiteQueue.NEW)) {
            site.detach(SiteQueue.NEW).forEach(buckets::addToReview);
        }
    }

    private void replan(List<PageState> pages, CollectionPrices prices, long now) {
        Map<String, List<PageState>> byHost = new LinkedHashMap<>();
        pages.forEach(page -> byHost.computeIfAbsent(PageUrls.hostOf(page.getUrl()), unused -> new ArrayList<>())
                .add(page));
        sites.prefetch(byHost.keySet());
        byHost.forEach((host, ofSite) -> {
            LoadedSite site = sites.get(host);
            ofSite.sort(Comparator.comparingLong(PageState::getDueMs));
            for (PageState page :
                    rankHooks.rerankOutdated(site, memberships.check(site, superseded.keepLive(site, ofSite)))) {
                if (PartitionTotals.isUnfetched(page)) {
                    schedule(site, page, now);
                    continue;
                }
                PageState planned = policy.plan(
                        SearchWeight.inEra(counted(page), queriesEra),
                        site.model(),
                        prices,
                        isDue(page, now) ? Math.max(now, page.getDueMs()) : now);
                partitionTotals.replace(site, page, planned);
                if (hasOtherSettings(page, planned)) {
                    knownUrls.saveState(site, planned, policy.forecast(planned, site.model(), prices));
                }
                if (isDue(planned, now) && !PageMemberships.needsLinks(planned)) {
                    enqueue(site, planned, now);
                } else {
                    schedule(site, planned, now);
                }
            }
        });
    }

    /** Whether an edit has changed the page's plan, which the operator should see before its next visit. */
    private boolean hasOtherSettings(PageState before, PageState planned) {
        return before.getFixedIntervalMs() != planned.getFixedIntervalMs()
                || before.getWeight() != planned.getWeight()
                || before.getPlannedFor() != planned.getPlannedFor()
                || (before.getIntervalMs() != planned.getIntervalMs()
                        && planned.getFixedIntervalMs() == 0
                        && policy.of(planned).isBeyondLimits(before.getIntervalMs()));
    }

    private static PageState counted(PageState page) {
        return page.getUncounted() ? page.toBuilder().clearUncounted().build() : page;
    }

    private void enqueue(LoadedSite site, PageState page, long now) {
        long slack = page.getIntervalMs() / LATE_SHARE;
        // A page can be urgent when it has only just fallen due: one that changes periodically, or was reported
        // changed.
        int urgency = policy.of(page).urgency(page, site.model(), now);
        if (urgency > 0
                || now - page.getDueMs() > Math.max(slack, MIN_LATENESS_MS)
                || site.size(SiteQueue.TIMELY) >= MAX_TIMELY_PAGES) {
            site.add(SiteQueue.late(urgency), page);
            return;
        }
        // An interval that the operator fixed is kept, at the cost of even spacing.
        long by = Math.min(page.getDueMs(), now) + (page.getFixedIntervalMs() == 0 ? slack : 0);
        site.pace()
                .setRevisitByMs(
                        site.has(SiteQueue.TIMELY) ? Math.min(by, site.pace().getRevisitByMs()) : by);
        site.add(SiteQueue.TIMELY, page);
    }

    private boolean isDue(PageState page, long now) {
        long early = page.getDueMs() - now;
        return early <= 0
                || (early <= page.getIntervalMs() / EARLY_SHARE
                        && page.getFixedIntervalMs() == 0
                        && page.getFailures() == 0
                        && now - page.getObservedMs()
                                >= policy.of(page).minInterval().toMillis());
    }
}
