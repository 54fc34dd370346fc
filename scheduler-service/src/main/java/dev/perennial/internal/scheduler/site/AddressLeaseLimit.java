package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.core.net.AddressLimitConfig;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps the many sites of one IP address from taking all of a partition's leases, only to wait at the fetcher, which is
 * what enforces the limits. A site beyond the limit is given a time to come back, and those times are spaced as the
 * address's leases have been ending. So no queue is kept for an address, and a site that waits can be parked.
 */
final class AddressLeaseLimit {
    private static final double ASSUMED_LEASE_MS = 1_000;
    private static final long MAX_WAIT_MS = Duration.ofHours(1).toMillis();

    private static final class AddressState {
        private int leases;
        private double meanLeaseMs = ASSUMED_LEASE_MS;
        private double lastReturnMs;
    }

    private record OpenLease(String address, long grantedMs) {}

    private final int maxLeases;
    private final Map<String, AddressState> addresses = new HashMap<>();
    private final Map<LoadedSite, OpenLease> open = new HashMap<>();

    AddressLeaseLimit(AddressLimitConfig limits) {
        maxLeases = limits.usefulLeases();
    }

    /** Before this time the site gets no lease on account of its address. */
    static long waitsUntil(LoadedSite site) {
        return site.has(SiteQueue.REQUESTED) ? 0 : site.pace().getAddressWaitMs();
    }

    /** Whether a site that is ready may be leased now. If not, it is given its time. */
    boolean admit(LoadedSite site, long now) {
        AddressState state = addresses.get(site.state().getAddress());
        // One that has waited goes beyond the limit, or sites that have just become ready could pass it for ever.
        int limit = site.pace().getAddressWaitMs() == 0 ? maxLeases : 2 * maxLeases;
        if (state == null || state.leases < limit || site.isHeld(now) || site.has(SiteQueue.REQUESTED)) {
            site.pace().clearAddressWaitMs();
            return true;
        }
        state.lastReturnMs = Math.min(
                (double) (now + MAX_WAIT_MS),
                Math.max((double) now, state.lastReturnMs) + state.meanLeaseMs / maxLeases);
        site.pace().setAddressWaitMs((long) state.lastReturnMs + 1);
        return false;
    }

    /** Counts the site's lease from when it has one until it no longer does. */
    void update(LoadedSite site, long now) {
        String address = site.state().getAddress();
        if (site.state().hasLease()) {
            if (!address.isEmpty() && !open.containsKey(site)) {
                open.put(site, new OpenLease(address, site.state().getLease().getGrantedMs()));
                addresses.computeIfAbsent(address, unused -> new AddressState()).leases++;
            }
            return;
        }
        OpenLease ended = open.remove(site);
        if (ended != null) {
            AddressState state = requireNonNull(addresses.get(ended.address()));
            state.meanLeaseMs += 0.1 * (Math.max(1, now - ended.grantedMs()) - state.meanLeaseMs);
            if (--state.leases == 0) {
                addresses.remove(ended.address());
            }
        }
    }
}
