package dev.perennial.internal.capture;

import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.runtime.RoleSupervisor;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.InstantSource;

/** Tells whether a cluster's schedulers are running, in which case they and its other roles fetch for a capture. */
final class RunningClusterCheck {
    /** Schedulers report every few seconds. */
    private static final Duration SILENCE = Duration.ofSeconds(12);

    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    private RunningClusterCheck() {}

    /** One that was killed a moment ago has left a recent report too, so only a newer one counts. */
    static boolean isRunning(StatusRows statusRows, RoleSupervisor supervisor, InstantSource clock) {
        long last = lastReport(statusRows);
        long until = Math.min(last, clock.millis()) + SILENCE.toMillis();
        while (clock.millis() < until && !supervisor.awaitEnd(POLL_INTERVAL)) {
            if (lastReport(statusRows) > last) {
                return true;
            }
        }
        return false;
    }

    private static long lastReport(StatusRows statusRows) {
        return statusRows.all().stream()
                .filter(status -> !status.getStopped())
                .mapToLong(PartitionStatus::getReportedMs)
                .max()
                .orElse(0);
    }
}
