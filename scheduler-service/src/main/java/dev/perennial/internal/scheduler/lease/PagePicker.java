package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.scheduler.page.VoidRecords;
import dev.perennial.internal.scheduler.site.Lane;
import dev.perennial.internal.scheduler.site.Origins;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Turns;
import dev.perennial.internal.scheduler.site.WorkKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses the pages of one lease from a site's lanes. */
public final class PagePicker {
    private static final int MOST_PAGES = 64;
    // A run is long enough to pay for its messages, and short enough for a pause or a due page to get in soon.
    private static final double RUN_MS = 3_000;
    private static final double SPACED_RUN_MS = 500;
    // Spacing at exactly the planned rate would let every small delay add up.
    private static final double SPACING_HEADROOM = 0.9;
    private static final int MOST_SET_ASIDE = 256;

    private final Pacing pacing;
    private final Origins origins;
    private final Turns turns;
    private final VoidRecords voids;
    private final boolean revisits;

    public PagePicker(Pacing pacing, Origins origins, Turns turns, VoidRecords voids, boolean revisits) {
        this.pacing = pacing;
        this.origins = origins;
        this.turns = turns;
        this.voids = voids;
        this.revisits = revisits;
    }

    /**
     * The pages to fetch, which may be none if those that came up were void or must wait.
     *
     * @param robots the file that the next page needs, if that is what ended the run
     */
    record Pick(List<PageState> pages, Optional<RobotsJob> robots) {}

    static int runLength(Pacing pacing, Site site, int limit) {
        return (int) Math.min(Math.min(limit, MOST_PAGES), Math.max(1, RUN_MS / 1000 * pacing.capacity(site)));
    }

    Pick pick(Site site, int limit, long now) {
        int most = runLength(pacing, site, limit);
        double spacing = pacing.spacing(site);
        int mostTimely =
                site.pace().getRevisitByMs() <= now ? most : (int) Math.max(1, SPACED_RUN_MS / Math.max(1, spacing));
        List<PageState> pages = new ArrayList<>();
        Optional<RobotsJob> robots = Optional.empty();
        int timely = 0;
        for (int setAside = 0; pages.size() < most && setAside < MOST_SET_ASIDE; ) {
            Optional<Lane> lane = nextLane(site, timely < mostTimely, now);
            if (lane.isEmpty()) {
                break;
            }
            PageState page = site.peek(lane.get());
            int origin = origins.indexOf(site, page.getUrl());
            if (origins.hasRules(site, origin, now)) {
                site.discardFirst(lane.get());
                pages.add(page);
                timely += lane.get().equals(Lane.TIMELY) ? 1 : 0;
                turns.taken(site, page);
            } else {
                robots = origins.jobIfAllowed(site, origin, now);
                if (robots.isPresent()) {
                    break;
                }
                site.discardFirst(lane.get());
                site.add(Lane.awaitingRobots(origin), page);
                setAside++;
            }
        }
        if (timely > 0) {
            site.pace().setNextRevisitMs(now + (long) (timely * spacing * SPACING_HEADROOM));
        }
        return new Pick(voids.keepLive(site, pages), robots);
    }

    private Optional<Lane> nextLane(Site site, boolean timelyAllowed, long now) {
        boolean unblocked = origins.anyUnblocked(site, now);
        if (unblocked && site.frontLane().isPresent()) {
            return site.frontLane();
        }
        for (int origin = 0; origin < site.state().getOriginsCount(); origin++) {
            if (site.has(Lane.awaitingRobots(origin)) && origins.hasRules(site, origin, now)) {
                return Optional.of(Lane.awaitingRobots(origin));
            }
        }
        if (!unblocked) {
            return Optional.empty();
        }
        WorkKind.Turn turn = turns.on(site);
        int urgencies = site.urgencies();
        return turn.firstOf(kind -> switch (kind) {
                    case TIMELY -> revisits && timelyAllowed && site.has(Lane.TIMELY);
                    case LATE -> revisits && urgencies != 0;
                    case DISCOVERY -> site.has(Lane.NEW);
                })
                .map(kind -> switch (kind) {
                    // MERGE (Souza, 2010): the lane is in the order of due times, and the site's spacing sets the
                    // clock.
                    case TIMELY -> Lane.TIMELY;
                    case LATE ->
                        Lane.late(
                                turn.favoursTheLeastUrgent()
                                        ? Integer.numberOfTrailingZeros(urgencies)
                                        : 31 - Integer.numberOfLeadingZeros(urgencies));
                    case DISCOVERY -> Lane.NEW;
                });
    }
}
