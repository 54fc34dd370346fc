package dev.perennial.internal.bench.faults;

import dev.perennial.internal.simulator.web.RequestLog;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Times a scheduler's takeover from the web server's log alone. */
final class TakeoverTimer {
    /** A dead scheduler's last leases have begun their last request by then, so its sites get no more requests. */
    static final Duration LAST_LEASE_DURATION = Duration.ofSeconds(15);

    private TakeoverTimer() {}

    /**
     * The time from the kill until every site's longest gap between requests has ended. The log must hold a request to
     * each site from later than {@link #LAST_LEASE_DURATION} after the kill.
     */
    static Duration of(List<RequestLog.Entry> requests, long killedNanos) {
        Map<Integer, Long> last = new HashMap<>();
        Map<Integer, Long> longest = new HashMap<>();
        Map<Integer, Long> resumed = new HashMap<>();
        for (RequestLog.Entry request : requests) {
            long time = request.startNanos() - killedNanos;
            long before = last.getOrDefault(request.site(), 0L);
            if (time > 0 && before <= LAST_LEASE_DURATION.toNanos()) {
                last.put(request.site(), time);
                if (time - before > longest.getOrDefault(request.site(), 0L)) {
                    longest.put(request.site(), time - before);
                    resumed.put(request.site(), time);
                }
            }
        }
        return Duration.ofNanos(Collections.max(resumed.values()));
    }
}
