package dev.perennial.internal.scheduler.page;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Lane;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import dev.perennial.internal.store.Records;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Moves pages from the time buckets into their sites' lanes as they fall due. */
public final class Timetable {
    private static final int SHORT_QUEUE = 64;
    // A visit may come a fiftieth of its interval early, which saves most records a third and fourth refiling.
    private static final int EARLY_SHARE = 50;
    // Even spacing may hold a visit back by a tenth of its interval; one that is later than that is late.
    private static final int LATE_SHARE = 10;
    private static final long LEAST_LATENESS_MS = 5_000;

    private final TimeBuckets buckets;
    private final Sites sites;
    private final Census census;
    private final VoidRecords voids;
    private final RevisitPolicy policy;
    private final long minInterval;
    private final PageStandings standings;
    private int queriesEra;

    public Timetable(
            TimeBuckets buckets,
            Sites sites,
            Census census,
            VoidRecords voids,
            RevisitPolicy policy,
            Duration minInterval,
            PageStandings standings) {
        this.buckets = buckets;
        this.sites = sites;
        this.census = census;
        this.voids = voids;
        this.policy = policy;
        this.minInterval = minInterval.toMillis();
        this.standings = standings;
    }

    /** Puts a counted page where it waits. Its due time may be only a time to plan again, so even a past one is filed. */
    public void schedule(Site site, PageState page, long now) {
        if (Census.isUnfetched(page)) {
            site.add(Lane.NEW, page);
        } else {
            buckets.file(page.toByteString(), page.getDueMs(), now);
        }
    }

    /** From now on, pages that are planned anew lose the weight that other queries gave them. */
    public void followQueries(int era) {
        queriesEra = era;
    }

    /** Takes back a page that was given out and never answered for. */
    public void putBack(Site site, PageState page, long now) {
        if (Census.isUnfetched(page)) {
            site.add(Lane.NEW, page);
        } else {
            enqueue(site, page, now);
        }
    }

    /** Reads up to {@code limit} records from the buckets that have come up. */
    public void advance(Price price, long now, int limit) {
        List<PageState> due = new ArrayList<>();
        for (ByteString record : buckets.takeDue(now, limit)) {
            PageState page = Records.parse(PageState.parser(), record);
            if (isDue(page, now)) {
                due.add(page);
            } else {
                buckets.file(record, page.getDueMs(), now);
            }
        }
        replan(due, price, now);
    }

    /** Reads up to {@code limit} records that a sweep or a site's removal has set aside. */
    public void review(Price price, long now, int limit) {
        replan(
                buckets.takeHastened(limit).stream()
                        .map(record -> Records.parse(PageState.parser(), record))
                        .toList(),
                price,
                now);
    }

    /** Has the queued pages of a removed site dropped, a few at a time. */
    void discardLanes(Site site) {
        site.detachLanes().forEach(buckets::hasten);
    }

    /** Has the new pages sorted through, a few at a time, if a capture has taken many of them out. */
    public void tidyNewLane(Site site) {
        if (site.voidRecords() * 2 >= site.size(Lane.NEW)) {
            site.detach(Lane.NEW).ifPresent(buckets::hasten);
        }
    }

    private void replan(List<PageState> pages, Price price, long now) {
        Map<String, List<PageState>> byHost = new LinkedHashMap<>();
        pages.forEach(page -> byHost.computeIfAbsent(PageUrls.hostOf(page.getUrl()), unused -> new ArrayList<>())
                .add(page));
        sites.prefetch(byHost.keySet());
        byHost.forEach((host, ofSite) -> {
            Site site = sites.get(host);
            ofSite.sort(Comparator.comparingLong(PageState::getDueMs));
            for (PageState page : standings.current(site, voids.keepLive(site, ofSite))) {
                if (Census.isUnfetched(page)) {
                    schedule(site, page, now);
                    continue;
                }
                PageState planned = policy.plan(
                        SearchWeight.inEra(counted(page), queriesEra),
                        site.model(),
                        price,
                        isDue(page, now) ? Math.max(now, page.getDueMs()) : now);
                census.replace(site, page, planned);
                if (isDue(planned, now)) {
                    enqueue(site, planned, now);
                } else {
                    schedule(site, planned, now);
                }
            }
        });
    }

    private static PageState counted(PageState page) {
        return page.getUncounted() ? page.toBuilder().clearUncounted().build() : page;
    }

    private void enqueue(Site site, PageState page, long now) {
        long slack = page.getIntervalMs() / LATE_SHARE;
        // A page can be urgent when it has only just fallen due: one that keeps a timetable, or was reported changed.
        int urgency = policy.urgency(page, site.model(), now);
        if (urgency > 0
                || now - page.getDueMs() > Math.max(slack, LEAST_LATENESS_MS)
                || site.size(Lane.TIMELY) >= SHORT_QUEUE) {
            site.add(Lane.late(urgency), page);
            return;
        }
        // An interval that the operator fixed is kept, at the cost of even spacing.
        long by = Math.min(page.getDueMs(), now) + (page.getFixedIntervalMs() == 0 ? slack : 0);
        site.pace()
                .setRevisitByMs(site.has(Lane.TIMELY) ? Math.min(by, site.pace().getRevisitByMs()) : by);
        site.add(Lane.TIMELY, page);
    }

    private boolean isDue(PageState page, long now) {
        long early = page.getDueMs() - now;
        return early <= 0
                || (early <= page.getIntervalMs() / EARLY_SHARE
                        && page.getFixedIntervalMs() == 0
                        && page.getFailures() == 0
                        && now - page.getObservedMs() >= minInterval);
    }
}
