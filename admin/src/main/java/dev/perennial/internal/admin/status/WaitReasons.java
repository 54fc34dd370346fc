package dev.perennial.internal.admin.status;

import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Waiting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says why a crawl is not fetching faster. */
final class WaitReasons {
    /** Partitions wait for different things. The one named is the first here, as it most needs the operator. */
    private static final List<Waiting> BY_URGENCY = List.of(
            Waiting.WAITING_FETCHERS,
            Waiting.WAITING_PIPELINE,
            Waiting.WAITING_CONNECTIONS,
            Waiting.WAITING_BUDGET,
            Waiting.WAITING_NOT,
            Waiting.WAITING_POLITENESS,
            Waiting.WAITING_SITES_POSTPONED,
            Waiting.WAITING_NOTHING_DUE);

    private WaitReasons() {}

    static CrawlStatus.@Nullable Wait explain(
            List<PartitionStatus> reports,
            List<PartitionStatus> running,
            CrawlStatus.Partitions partitions,
            CrawlStatus.Lag lag,
            long now) {
        if (running.size() < partitions.total()) {
            return new CrawlStatus.Wait("schedulers", noScheduler(reports, partitions), null);
        }
        Waiting waiting = BY_URGENCY.stream()
                .filter(reason -> running.stream().anyMatch(report -> report.getWaiting() == reason))
                .findFirst()
                .orElse(Waiting.WAITING_NOT);
        long next = running.stream()
                .mapToLong(PartitionStatus::getNextWorkMs)
                .filter(time -> time > 0)
                .min()
                .orElse(0);
        String explanation = switch (waiting) {
            case WAITING_FETCHERS -> "Fetch tasks ran out without an answer. Is a fetcher running?";
            case WAITING_PIPELINE -> slowStage(lag);
            case WAITING_CONNECTIONS -> "Every connection is in use.";
            case WAITING_BUDGET -> "The budget sets the pace.";
            case WAITING_POLITENESS -> "Politeness sets the pace: every site with work is within its delay.";
            case WAITING_SITES_POSTPONED -> "The only sites with work are paused or failing.";
            case WAITING_NOTHING_DUE -> "No page is due.";
            case WAITING_NOT, UNRECOGNIZED -> null;
        };
        // A moment that passes before the next report would only flicker.
        return explanation == null
                ? null
                : new CrawlStatus.Wait(
                        JsonOutput.nameOf(waiting), explanation, Timestamps.orNull(next > now + 5_000 ? next : 0));
    }

    private static String noScheduler(List<PartitionStatus> reports, CrawlStatus.Partitions partitions) {
        if (reports.isEmpty()) {
            return "No scheduler has run yet.";
        }
        if (partitions.running() > 0) {
            return partitions.total() - partitions.running() + " of " + partitions.total()
                    + " partitions have no scheduler, so their sites wait.";
        }
        return reports.stream().allMatch(PartitionStatus::getStopped)
                ? "The crawl was stopped, and resumes when it is started again."
                : "No scheduler reports. It was killed or cannot write to its store.";
    }

    private static String slowStage(CrawlStatus.Lag lag) {
        if (lag.parser() == null || lag.estimator() == null || lag.parser() + lag.estimator() == 0) {
            return "Fetched pages wait for the parser or the estimator. The log says if a disk is full.";
        }
        return lag.parser() >= lag.estimator()
                ? "Fetched pages wait for the parser. It is busy, not running, or its disk is full."
                : "Parsed pages wait for the estimator. It is busy, not running, or cannot write to its store.";
    }
}
