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

/** Gives the best of a site's waiting URLs their records, just before a lease would fetch them. */
public final class RankedFrontier {
    // Scores lag by about one run of pages, so runs are kept to this part of what the site has had.
    private static final int VISITS_PER_PAGE_OF_RUN = 16;
    private static final int LONGEST_RUN = 64;
    private static final int ROWS_PER_STEP = 8_192;

    private final KnownUrls known;
    private final SupersededRecords voids;
    private final UrlRankWriter rankWriter;
    private final PartitionTotals partitionTotals;
    private final RevisitSchedule revisitSchedule;
    private int rowsRead;

    public RankedFrontier(
            KnownUrls known,
            SupersededRecords voids,
            UrlRankWriter rankWriter,
            PartitionTotals partitionTotals,
            RevisitSchedule revisitSchedule) {
        this.known = known;
        this.voids = voids;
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
    public boolean release(LoadedSite site, int most, int rivalLevel, long now) {
        if (site.isHeld(now)) {
            return true;
        }
        sendBackUnranked(site);
        long wanted = site.has(SiteQueue.NEW)
                ? 0
                : Math.min(Math.min(most, LONGEST_RUN), 1 + site.counts().getVisits() / VISITS_PER_PAGE_OF_RUN);
        while (wanted > 0 && rowsRead < ROWS_PER_STEP && site.bestWaiting() >= 0 && site.waitingLevel() >= rivalLevel) {
            wanted -= releaseAt(site, site.bestWaiting(), wanted, now);
        }
        return rowsRead < ROWS_PER_STEP;
    }

    /** A backlog from before the order or the limit was given must take its place like any other. */
    private void sendBackUnranked(LoadedSite site) {
        List<PageState> pages = new ArrayList<>();
        for (; rowsRead < ROWS_PER_STEP && rankWriter.jumpsTheLine(site); rowsRead++) {
            pages.add(site.peek(SiteQueue.NEW));
            site.discardFirst(SiteQueue.NEW);
        }
        if (pages.isEmpty()) {
            return;
        }
        known.prefetch(pages.stream().map(PageState::getUrl).toList());
        for (PageState page : voids.keepLive(site, pages)) {
            partitionTotals.remove(site, page);
            rankWriter.putBackInLine(site, known.get(site, page.getUrl()).orElseThrow(), page);
        }
    }

    private int releaseAt(LoadedSite site, int level, long most, long now) {
        Set<String> urls = new LinkedHashSet<>();
        do {
            urls.add(site.peek(SiteQueue.waiting(level)).getUrl());
            site.discardFirst(SiteQueue.waiting(level));
            rowsRead++;
        } while (urls.size() < most && site.has(SiteQueue.waiting(level)));
        Map<String, KnownUrl> rows = known.getAll(site, urls);
        int released = 0;
        for (String url : urls) {
            KnownUrl row = rows.get(url);
            if (row == null || UrlPriorityQueues.levelIn(Standing.Place.PLACE_WAITING, row.getStanding()) != level) {
                continue;
            }
            if (rankWriter.lacksAPlace(row)) {
                rankWriter.putBackInLine(site, row, row.getFiled());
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
