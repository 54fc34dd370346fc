package dev.perennial.internal.bench.faults;

import dev.perennial.internal.simulator.web.RequestLog;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks the web server's log for politeness violations.
 *
 * @param exempted requests that a frozen fetcher had begun, and completed after its lease when it was thawed
 */
record PolitenessCheck(List<String> violations, int exempted) {
    private static final long THAW_NANOS = Duration.ofSeconds(3).toNanos();

    private record ThawExemption(int site, long thawNanos) {}

    static PolitenessCheck of(RunEvidence.Web web) {
        List<String> violations = new ArrayList<>();
        Set<ThawExemption> used = new HashSet<>();
        Map<Integer, RequestLog.Entry> last = new HashMap<>();
        for (RequestLog.Entry request : web.requests()) {
            if (request.path().startsWith(SyntheticWeb.FORBIDDEN)) {
                violations.add(web.urlOf().apply(request) + " is forbidden");
            }
            RequestLog.Entry before = last.put(request.site(), request);
            if (before == null) {
                if (!request.path().equals("/robots.txt")) {
                    violations.add(web.urlOf().apply(request) + " was requested before robots.txt");
                }
                continue;
            }
            long gap = request.startNanos() - before.endNanos();
            if (gap >= web.delay().toNanos()) {
                continue;
            }
            if (tryExempt(request, web, used)) {
                last.put(request.site(), before);
            } else if (!tryExempt(before, web, used)) {
                violations.add(web.urlOf().apply(request) + " began " + gap / 1_000_000 + " ms after the end of "
                        + before.path() + ", at " + Instant.ofEpochMilli(request.timeMs()));
            }
        }
        return new PolitenessCheck(violations, used.size());
    }

    /** A thaw exempts one request to each site. */
    private static boolean tryExempt(RequestLog.Entry request, RunEvidence.Web web, Set<ThawExemption> used) {
        for (long thaw : web.fetcherThawNanos()) {
            long since = request.startNanos() - thaw;
            if (since >= 0 && since < THAW_NANOS) {
                return used.add(new ThawExemption(request.site(), thaw));
            }
        }
        return false;
    }
}
