package dev.perennial.internal.fetcher.lease;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.perennial.internal.core.net.AddressLimitConfig;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds all leases of one fetcher to the limits for each IP address, first come first served. It keeps only the
 * addresses that are in use or within their delay. Safe for use by several threads.
 */
public final class AddressLimiter {
    /** No time can be named, since the permit depends on another request. */
    static final long WHEN_WOKEN = Long.MAX_VALUE;

    private static final class AddressState {
        private final Set<Permit> waiting = new LinkedHashSet<>();
        private int active;
    }

    private final AddressLimitConfig limits;
    private final long delayMs;
    private final Map<String, AddressState> inUse = new HashMap<>();
    /** In the order of their times. */
    private final Map<String, Long> nextStartMs = new LinkedHashMap<>();

    public AddressLimiter(AddressLimitConfig limits) {
        this.limits = limits;
        // A clock that counts whole milliseconds reads up to one too early, which would shorten the delay.
        delayMs = limits.delay().isZero() ? 0 : limits.delay().toMillis() + 1;
    }

    /** The callback is called on any thread when the lease should try again, and must not block */
    public Permit permitFor(Runnable wake) {
        return new Permit(wake);
    }

    /** The addresses that it holds anything for. */
    synchronized int size() {
        return Sets.union(inUse.keySet(), nextStartMs.keySet()).size();
    }

    private void forgetPastDelays(long now) {
        Iterator<Long> earliest = nextStartMs.values().iterator();
        while (earliest.hasNext() && earliest.next() <= now) {
            earliest.remove();
        }
    }

    private void wakeFirst(AddressState state) {
        if (state.active < limits.connections() && !state.waiting.isEmpty()) {
            state.waiting.iterator().next().wake.run();
        }
    }

    /** One lease's right to make a request, or its place in the queue for that. */
    public final class Permit {
        private final Runnable wake;
        private @Nullable String address;
        private boolean held;

        private Permit(Runnable wake) {
            this.wake = wake;
        }

        /** Returns {@code now} if the request may start. Otherwise it keeps its place, and says when to try again. */
        long tryAcquire(String wanted, long now) {
            synchronized (AddressLimiter.this) {
                forgetPastDelays(now);
                address = wanted;
                AddressState state = inUse.computeIfAbsent(wanted, unused -> new AddressState());
                state.waiting.add(this);
                if (state.active >= limits.connections()
                        || !state.waiting.iterator().next().equals(this)) {
                    return WHEN_WOKEN;
                }
                long start = nextStartMs.getOrDefault(wanted, now);
                if (start > now) {
                    return start;
                }
                state.waiting.remove(this);
                state.active++;
                held = true;
                if (delayMs > 0) {
                    nextStartMs.remove(wanted);
                    nextStartMs.put(wanted, now + delayMs);
                }
                wakeFirst(state);
                return now;
            }
        }

        /** Whether so many wait at the address that one more would gain nothing. */
        boolean isCrowded(String wanted) {
            synchronized (AddressLimiter.this) {
                AddressState state = inUse.get(wanted);
                return state != null && state.waiting.size() >= limits.usefulLeases();
            }
        }

        /** Ends the request or leaves the queue. Does nothing if it has neither. */
        public void release() {
            synchronized (AddressLimiter.this) {
                if (address == null) {
                    return;
                }
                AddressState state = requireNonNull(inUse.get(address));
                state.active -= held ? 1 : 0;
                state.waiting.remove(this);
                if (state.active == 0 && state.waiting.isEmpty()) {
                    inUse.remove(address);
                }
                address = null;
                held = false;
                wakeFirst(state);
            }
        }
    }
}
