package dev.perennial.internal.admin.removal;

import dev.perennial.internal.proto.RemovalProgress;
import java.time.Instant;

/**
 * Says when the next retention pass is due. Passes take at most a tenth of the time, and at most one an hour finishes the
 * open WARC files. They come sooner just after a start, when the limits may be new.
 */
public record RetentionSchedule(Instant started) {
    private static final int PAUSE_PER_PASS_TIME = 9;
    private static final int UPTIME_PER_PAUSE = 4;
    private static final long SHORTEST_PAUSE_MS = 2_000;
    private static final long LONGEST_PAUSE_MS = 3_600_000;

    public boolean isDue(RemovalProgress progress, long nowMs) {
        long usual = Math.max(
                SHORTEST_PAUSE_MS, Math.min(LONGEST_PAUSE_MS, (nowMs - started.toEpochMilli()) / UPTIME_PER_PAUSE));
        // The absolute value keeps a wrong clock from putting off every later pass.
        return Math.abs(nowMs - progress.getRetentionEndedMs())
                >= Math.max(usual, PAUSE_PER_PASS_TIME * progress.getRetentionTookMs());
    }
}
