package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.scheduler.site.LoadedSite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The leases that were open when a partition was opened. The former owner may have died before it sent their tasks. */
public final class InheritedLeases {
    /** An unanswered lease whose task can no longer be begun, by any fetcher's clock. */
    public record UnconfirmedLease(String host, Lease lease) {}

    // Leased sites stay in memory, so these are the live objects for as long as they matter.
    private final Map<LoadedSite, Lease> leases = new HashMap<>();
    private final long unconfirmedFrom;

    /** Reports no lease before {@code notBefore}, to give the releases in the inbox time to come. */
    public InheritedLeases(Collection<LoadedSite> sites, Duration skew, long notBefore) {
        sites.stream()
                .filter(site -> site.state().hasLease())
                .forEach(site -> leases.put(site, site.state().getLease()));
        long lastStart =
                leases.values().stream().mapToLong(Lease::getStartByMs).max().orElse(0);
        unconfirmedFrom = Math.max(notBefore, lastStart + skew.toMillis() + 1);
    }

    /** Returns each unconfirmed lease once. */
    public List<UnconfirmedLease> takeUnconfirmedLeases(long now) {
        if (leases.isEmpty() || now < unconfirmedFrom) {
            return List.of();
        }
        List<UnconfirmedLease> unconfirmedLeases = new ArrayList<>();
        leases.forEach((site, lease) -> {
            if (site.state().getLease().getId() == lease.getId()) {
                unconfirmedLeases.add(new UnconfirmedLease(site.host(), lease));
            }
        });
        leases.clear();
        return unconfirmedLeases;
    }
}
