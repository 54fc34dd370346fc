package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.RevisitSchedule;
import dev.perennial.internal.scheduler.page.SupersededRecords;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Moves the best of a site's waiting URLs into its queue of new pages, just before a lease would fetch them. */
public final class RankedFrontier {
    // Scores lag by about one run of pages, so a run has at most one page for so many visits to the site so far.
    private static final int VISITS_PER_PAGE_OF_RUN = 16;
    private static final int MAX_RUN = 64;
    private static final int ROWS_PER_STEP = 8_192;

    private final KnownUrls knownUrls;
    private final SupersededRecords superseded;
    private final UrlRankWriter rankWriter;
    private final PartitionTotals partitionTotals;
    private final RevisitSchedule revisitSchedule;
    private int rowsRead;

    public RankedFrontier(
            KnownUrls knownUrls,
            SupersededRecords superseded,
            UrlRankWriter rankWriter,
            PartitionTotals partitionTotals,
            RevisitSchedule revisitSchedule) {
        this.knownUrls = knownUrls;
        this.superseded = superseded;
        this.rankWriter = rankWriter;
        this.partitionTotals = partitionTotals;
        this.revisitSchedule = revisitSchedule;
    }

    public void beginStep() {
        rowsRead = 0;
    }

    /**
     * Releases up to so many URLs, none below the level that another site could offer now. Returns false if the site is not
     * yet in order, because this step has done enough.
     */
    public boolean release(LoadedSite site, int max, int bestOtherLevel, long now) {
        if (site.isHeld(now)) {
            return true;
        }
        requeueUnranked(site);
        long wanted = site.has(SiteQueue.NEW)
                ? 0
                : Math.min(Math.min(max, MAX_RUN), 1 + site.counts().getVisits() / VISITS_PER_PAGE_OF_RUN);
        while (wanted > 0
                && rowsRead < ROWS_PER_STEP
                && site.bestWaitingLevel() >= 0
                && site.adjustedWaitingLevel() >= bestOtherLevel) {
            wanted -= releaseAt(site, site.bestWaitingLevel(), wanted, now);
        }
        return rowsRead < ROWS_PER_STEP;
    }

    /** A backlog from before the order or the limit was given must be ranked like any other URLs. */
    private void requeueUnranked(LoadedSite site) {
        List<PageState> pages = new ArrayList<>();
        for (; rowsRead < ROWS_PER_STEP && rankWriter.hasUnrankedFirst(site); rowsRead++) {
            pages.add(site.peek(SiteQueue.NEW));
            site.discardFirst(SiteQueue.NEW);
        }
        if (pages.isEmpty()) {
            return;
        }
        knownUrls.prefetch(pages.stream().map(PageState::getUrl).toList());
        for (PageState page : superseded.keepLive(site, pages)) {
            partitionTotals.remove(site, page);
            rankWriter.requeueByRank(site, knownUrls.get(site, page.getUrl()).orElseThrow(), page);
        }
    }

    private int releaseAt(LoadedSite site, int level, long max, long now) {
        Set<String> urls = new LinkedHashSet<>();
        do {
            urls.add(site.peek(SiteQueue.waiting(level)).getUrl());
            site.discardFirst(SiteQueue.waiting(level));
            rowsRead++;
        } while (urls.size() < max && site.has(SiteQueue.waiting(level)));
        Map<String, KnownUrl> rows = knownUrls.getAll(site, urls);
        int released = 0;
        for (String url : urls) {
            KnownUrl row = rows.get(url);
            if (row == null || UrlPriorityQueues.levelIn(Standing.Place.PLACE_WAITING, row.getStanding()) != level) {
                continue;
            }
            if (rankWriter.predatesPageLimit(row)) {
                rankWriter.requeueByRank(site, row, row.getFiled());
            } else {
                PageState page = rankWriter.release(site, url, row);
                partitionTotals.add(site, page);
                revisitSchedule.putBack(site, page, now);
                released++;
            }
        }
        return released;
    }
}
