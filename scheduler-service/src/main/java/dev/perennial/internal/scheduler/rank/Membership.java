package dev.perennial.internal.scheduler.rank;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.PageEdits;
import dev.perennial.internal.scheduler.site.Census;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Keeps the collection at its size, with the best pages in it (Cho and Garcia-Molina, 2000). A page that is put out
 * stays a candidate, and if it comes back it goes on from its last visit.
 */
public final class Membership {
    private static final int TICKETS_PER_STEP = 2_048;
    private static final int TICKETS_PER_READ = 256;

    private final Ladders ladders;
    private final Rows rows;
    private final Standings standings;
    private final PageEdits edits;
    private final Flights flights;
    private final Census census;
    private final Room room;
    private final boolean capped;
    private long pages;
    private int tickets;
    private boolean unfinished;

    public Membership(
            Ladders ladders,
            Rows rows,
            Standings standings,
            PageEdits edits,
            Flights flights,
            Census census,
            Room room,
            Merit merit) {
        this.ladders = ladders;
        this.rows = rows;
        this.standings = standings;
        this.edits = edits;
        this.flights = flights;
        this.census = census;
        this.room = room;
        capped = merit.isCapped();
    }

    /** The census must be settled. */
    public void advance(long now) {
        long quota = room.quota(now);
        pages = census.totals().getPages();
        tickets = 0;
        do {
            unfinished = improve(quota, now);
        } while (unfinished && tickets < TICKETS_PER_STEP);
    }

    /** Whether pages are about to be taken in. */
    public boolean isGrowing() {
        return unfinished || room.willGrow(census.totals().build());
    }

    public long nextMoment() {
        return unfinished ? 0 : room.nextMoment();
    }

    /** Returns whether it got anywhere. */
    private boolean improve(long quota, long now) {
        Map.Entry<Integer, Long> best = ladders.outsiders.counts().lastEntry();
        if (best != null && pages < quota) {
            return takeIn(best.getKey(), Math.min(best.getValue(), quota - pages));
        }
        Map.Entry<Integer, Long> weakest = ladders.members.counts().firstEntry();
        if (weakest == null || weakest.getKey() / 2 == Merit.LEVELS) {
            return false;
        }
        long surplus = ladders.members.size() - quota;
        boolean outranked = best != null && pages == quota && best.getKey() >= weakest.getKey() / 2 + Merit.MARGIN;
        long leaving = surplus > 0 ? surplus : outranked ? requireNonNull(best).getValue() : 0;
        return leaving > 0 && putOut(weakest.getKey(), Math.min(weakest.getValue(), leaving), now);
    }

    private boolean takeIn(int level, long most) {
        List<String> urls = take(ladders.outsiders, level, most);
        rows.forEach(urls, (site, url, row) -> {
            if (Ladders.levelIn(Place.PLACE_OUTSIDE, row.getStanding()) == level) {
                standings.update(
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
        List<String> urls = take(ladders.members, rung, most);
        List<String> away = new ArrayList<>();
        rows.forEach(urls, (site, url, row) -> {
            if (Ladders.memberRung(row.getStanding()) != rung) {
                return;
            }
            // Its visit is let finish, so that what it archives is also announced.
            if (flights.of(url).isPresent()) {
                away.add(url);
                ladders.members.putBack(rung, url);
                return;
            }
            KnownUrl withdrawn = KnownUrls.isUnscheduled(row) ? row : edits.withdraw(site, url, row, now);
            standings.update(
                    site,
                    url,
                    withdrawn,
                    standing -> standing.setPlace(Place.PLACE_OUTSIDE).clearMember());
            pages--;
        });
        return away.size() < urls.size();
    }

    private List<String> take(Ladder ladder, int rung, long most) {
        List<String> urls = ladder.take(rung, Math.min(most, TICKETS_PER_READ));
        tickets += urls.size();
        return urls;
    }
}
