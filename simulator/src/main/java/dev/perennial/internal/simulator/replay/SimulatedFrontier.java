package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.budget.DemandCounter;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/** The scheduler in miniature: pages ordered by due time, and those that are due queued by urgency. */
final class SimulatedFrontier {
    /** One page's record. Scheduling it again supersedes its earlier entries. */
    static final class Slot {
        final int index;
        final Site site;
        PageState page;
        private int latestVersion;
        private boolean queued;

        Slot(int index, Site site, PageState page) {
            this.index = index;
            this.site = site;
            this.page = page;
        }
    }

    static final class Site {
        final List<Slot> pages = new ArrayList<>();
        SiteModel model = SiteModel.getDefaultInstance();
        long[] listedMs = new long[0];
    }

    private record ScheduledEntry(long dueMs, Slot slot, int version) implements Comparable<ScheduledEntry> {
        @Override
        public int compareTo(ScheduledEntry other) {
            return dueMs != other.dueMs
                    ? Long.compare(dueMs, other.dueMs)
                    : Integer.compare(slot.index, other.slot.index);
        }
    }

    private final RevisitPolicy policy;
    private final DemandCounter demand = new DemandCounter();
    private final PriorityQueue<ScheduledEntry> scheduled = new PriorityQueue<>();
    private final DueQueue<Slot> due = new DueQueue<>();

    SimulatedFrontier(RevisitPolicy policy) {
        this.policy = policy;
    }

    /** Takes a new plan for a page. One that is queued already stays so. */
    void schedule(Slot slot, PageState planned) {
        recount(slot, planned);
        if (!slot.queued) {
            scheduled.add(new ScheduledEntry(planned.getDueMs(), slot, ++slot.latestVersion));
        }
    }

    long nextDueMs() {
        return scheduled.isEmpty() ? Long.MAX_VALUE : scheduled.element().dueMs();
    }

    /** Replans the pages whose due time has come, and queues those that are still due. */
    void replanDuePages(FetchPrice price, long now) {
        while (nextDueMs() <= now) {
            ScheduledEntry next = scheduled.remove();
            Slot slot = next.slot();
            if (next.version() != slot.latestVersion) {
                continue;
            }
            PageState planned = policy.plan(slot.page, slot.site.model, price, now);
            if (planned.getDueMs() > now) {
                schedule(slot, planned);
            } else {
                recount(slot, planned);
                slot.queued = true;
                due.add(slot, policy.urgency(planned, slot.site.model, now));
            }
        }
    }

    boolean hasDue() {
        return due.size() > 0;
    }

    Slot takeDue() {
        Slot slot = due.take();
        slot.queued = false;
        return slot;
    }

    PartitionStatus status() {
        return PartitionStatus.newBuilder()
                .setDemand(demand.toProto())
                .setTotals(Totals.newBuilder().setDue(due.size()))
                .build();
    }

    private void recount(Slot slot, PageState planned) {
        demand.move(slot.page.getDemandBin(), planned.getDemandBin());
        slot.page = planned;
    }
}
