package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.scheduler.lease.Grants;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.rank.Frontier;
import dev.perennial.internal.scheduler.rank.Ranking;
import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import dev.perennial.internal.scheduler.site.Turns;
import dev.perennial.internal.scheduler.site.Wakes;
import dev.perennial.internal.scheduler.site.Work;
import java.util.ArrayList;
import java.util.List;

/** Leases the sites that are ready, in the agenda's order, as far as budget, connections and credits reach. */
final class Dispatcher {
    private static final int MOST_GRANTS_PER_STEP = 2_048;

    private final Sites sites;
    private final Agenda agenda;
    private final Turns turns;
    private final Wakes wakes;
    private final Flights flights;
    private final TokenBucket budget;
    private final Grants grants;
    private final Frontier frontier;
    private final Ranking ranking;
    private final Intake intake;
    private final Settlement settlement;

    Dispatcher(
            Sites sites,
            Agenda agenda,
            Turns turns,
            Wakes wakes,
            Flights flights,
            TokenBucket budget,
            Grants grants,
            Frontier frontier,
            Ranking ranking,
            Intake intake,
            Settlement settlement) {
        this.sites = sites;
        this.agenda = agenda;
        this.turns = turns;
        this.wakes = wakes;
        this.flights = flights;
        this.budget = budget;
        this.grants = grants;
        this.frontier = frontier;
        this.ranking = ranking;
        this.intake = intake;
        this.settlement = settlement;
    }

    /** The tasks may be sent only after the next checkpoint. */
    List<FetchTask> grant(Limits limits, long now) {
        List<FetchTask> tasks = new ArrayList<>();
        frontier.beginStep();
        for (int tries = 0; tries < MOST_GRANTS_PER_STEP && canGrant(limits) && hasBudget(); tries++) {
            Site site = sites.touch(agenda.takeNext().orElseThrow());
            int pages = Math.min(budget.available(), limits.flights() - flights.size());
            if (!frontier.release(site, pages, agenda.bestLevel(), now)) {
                settlement.settle(now);
                break;
            }
            grants.grant(site, pages, now).ifPresent(task -> {
                tasks.add(task);
                budget.spend(task.getPagesCount() + task.getRobotsJobsCount());
                wakes.leaseGranted();
            });
            settlement.settle(now);
        }
        turns.setContended(agenda.hasReady());
        return tasks;
    }

    /** When a site can next be leased or woken. */
    long nextMoment(Limits limits, long now) {
        long wake = intake.nextWake(limits, now);
        if (agenda.leases() >= limits.sites()) {
            // With no room in memory, a site that cannot be leased at once would be parked and woken without end.
            wake = hasRoom(limits) ? Math.max(wake, budget.nextMoment()) : Work.NEVER;
        }
        long next = Math.min(agenda.nextMoment(), wake);
        return canGrant(limits) ? Math.min(next, budget.nextMoment()) : next;
    }

    /** Work that is ahead of its share must not use up the budget while the other kind's sites are busy for a moment. */
    private boolean hasBudget() {
        budget.keepReserve(turns.isAwaited(agenda));
        return budget.available() > 0;
    }

    private boolean canGrant(Limits limits) {
        return agenda.hasReady() && hasRoom(limits);
    }

    private boolean hasRoom(Limits limits) {
        return agenda.leases() < limits.leases() && flights.size() < limits.flights() && !ranking.isBehind();
    }
}
