package dev.perennial.internal.runtime;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/** Decides when every known page has been fetched once. */
final class FirstPassCheck {
    private FirstPassCheck() {}

    /** A first test that spares the bus the questions of {@link #isOver} while there is plainly work left. */
    static boolean mayBeOver(List<PartitionStatus> reports) {
        return reports.stream().allMatch(FirstPassCheck::isIdle);
    }

    /**
     * Work only moves from the seeds topic to an inbox, from there into a scheduler, and back to an inbox from a page in
     * flight. The three are read in that order, so work that moves meanwhile is seen at its next place.
     */
    static boolean isOver(MessageBus bus, Supplier<List<PartitionStatus>> statuses, Instant started) {
        if (bus.lag(Topic.SEEDS) > 0) {
            return false;
        }
        List<PartitionStatus> reports = statuses.get();
        return reports.size() == bus.partitions(Topic.INBOX)
                && reports.stream()
                        .allMatch(report -> isIdle(report) && report.getReportedMs() >= started.toEpochMilli())
                && reports.stream()
                        .allMatch(
                                report -> report.getInboxOffset() == bus.endOffset(Topic.INBOX, report.getPartition()));
    }

    private static boolean isIdle(PartitionStatus report) {
        Totals totals = report.getTotals();
        return report.getInFlight() == 0
                && report.getLeases() == 0
                && !report.getGrowing()
                && totals.getRequested() == 0
                && totals.getUnfetched() == totals.getUnfetchedPostponed();
    }
}
