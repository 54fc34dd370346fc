package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Work;
import java.util.ArrayList;
import java.util.List;

/** Leases the sites that are ready, in the agenda's order, as far as budget, connections and credits reach. */
final class Dispatcher {
    private static final int MOST_GRANTS_PER_STEP = 2_048;

    private final Parts parts;
    private final Settlement settlement;

    Dispatcher(Parts parts, Settlement settlement) {
        this.parts = parts;
        this.settlement = settlement;
    }

    /** The tasks may be sent only after the next checkpoint. */
    List<FetchTask> grant(Limits limits, long now) {
        List<FetchTask> tasks = new ArrayList<>();
        parts.frontier.beginStep();
        for (int tries = 0; tries < MOST_GRANTS_PER_STEP && canGrant(limits) && hasBudget(); tries++) {
            Site site = parts.sites.touch(parts.agenda.takeNext().orElseThrow());
            int pages = Math.min(parts.budget.available(), limits.flights() - parts.flights.size());
            if (!parts.frontier.release(site, pages, parts.agenda.bestLevel(), now)) {
                settlement.settle(now);
                break;
            }
            parts.grants.grant(site, pages, now).ifPresent(task -> {
                tasks.add(task);
                parts.budget.spend(task.getPagesCount() + task.getRobotsJobsCount());
                parts.wakes.leaseGranted();
            });
            settlement.settle(now);
        }
        parts.turns.setContended(parts.agenda.hasReady());
        return tasks;
    }

    /** When a site can next be leased or woken. */
    long nextMoment(Limits limits, long now) {
        long wake = parts.intake.nextWake(limits, now);
        if (parts.agenda.leases() >= limits.sites()) {
            // With no room in memory, a site that cannot be leased at once would be parked and woken without end.
            wake = hasRoom(limits) ? Math.max(wake, parts.budget.nextMoment()) : Work.NEVER;
        }
        long next = Math.min(parts.agenda.nextMoment(), wake);
        return canGrant(limits) ? Math.min(next, parts.budget.nextMoment()) : next;
    }

    /** Work that is ahead of its share must not use up the budget while the other kind's sites are busy for a moment. */
    private boolean hasBudget() {
        parts.budget.keepReserve(parts.turns.isAwaited(parts.agenda));
        return parts.budget.available() > 0;
    }

    private boolean canGrant(Limits limits) {
        return parts.agenda.hasReady() && hasRoom(limits);
    }

    private boolean hasRoom(Limits limits) {
        return parts.agenda.leases() < limits.leases()
                && parts.flights.size() < limits.flights()
                && !parts.ranking.isBehind();
    }
}
