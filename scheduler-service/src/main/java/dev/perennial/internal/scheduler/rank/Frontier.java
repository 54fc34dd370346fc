package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.Timetable;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Lane;
import dev.perennial.internal.scheduler.site.Site;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Gives the best of a site's waiting URLs their records, just before a lease would fetch them. */
public final class Frontier {
    // Scores lag by about one run of pages, so runs are kept to this part of what the site has had.
    private static final int VISITS_PER_PAGE_OF_RUN = 16;
    private static final int LONGEST_RUN = 64;
    private static final int MOST_TICKETS = 1_024;

    private final KnownUrls known;
    private final Standings standings;
    private final Census census;
    private final Timetable timetable;

    public Frontier(KnownUrls known, Standings standings, Census census, Timetable timetable) {
        this.known = known;
        this.standings = standings;
        this.census = census;
        this.timetable = timetable;
    }

    /** Releases up to so many URLs, none below the level that another site could offer now. */
    public void release(Site site, int most, int rivalLevel, long now) {
        if (site.has(Lane.NEW)) {
            return;
        }
        long wanted = Math.min(Math.min(most, LONGEST_RUN), 1 + site.counts().getVisits() / VISITS_PER_PAGE_OF_RUN);
        for (int tickets = 0;
                wanted > 0
                        && tickets < MOST_TICKETS
                        && site.bestWaiting() >= 0
                        && site.waitingLevel() >= rivalLevel; ) {
            int level = site.bestWaiting();
            Set<String> urls = new LinkedHashSet<>();
            do {
                urls.add(site.peek(Lane.waiting(level)).getUrl());
                site.discardFirst(Lane.waiting(level));
                tickets++;
            } while (urls.size() < wanted && site.has(Lane.waiting(level)));
            Map<String, KnownUrl> rows = known.getAll(site, urls);
            for (String url : urls) {
                KnownUrl row = rows.get(url);
                if (row != null && Ladders.levelIn(Standing.Place.PLACE_WAITING, row.getStanding()) == level) {
                    PageState page = standings.release(site, url, row);
                    census.add(site, page);
                    timetable.putBack(site, page, now);
                    wanted--;
                }
            }
        }
    }
}
