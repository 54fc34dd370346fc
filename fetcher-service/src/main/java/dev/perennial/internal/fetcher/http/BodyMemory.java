package dev.perennial.internal.fetcher.http;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds the bytes of responses held by all leases together. Safe for use by several threads.
 *
 * <p>Room comes in three kinds. Every lease has an <em>allowance</em> of its own, which nobody can take away. Beyond
 * that it borrows from a shared <em>pool</em>, but only a small part of it. A body that needs more, or finds the pool
 * empty, waits for one of a few <em>lanes</em>, each of which holds a body of any size. Whoever has a lane never waits
 * again, so there is no deadlock. A site has one response under way at a time, so alone it can occupy neither the pool
 * nor every lane.
 */
public final class BodyMemory {
    private static final int LEAST_ALLOWANCE = 16 << 10;
    private static final int LARGEST_ALLOWANCE = 256 << 10;
    private static final int SHARES_OF_POOL = 8;

    private final long allowance;
    private final long largestLoan;
    private final Map<Account, Runnable> waiting = new LinkedHashMap<>();
    private long pool;
    private long freeLanes;

    BodyMemory(long allowance, long pool, long lanes) {
        this.allowance = allowance;
        this.pool = pool;
        this.largestLoan = pool / SHARES_OF_POOL;
        this.freeLanes = lanes;
    }

    /** Gives a sixteenth of the heap to allowances, as much to the pool and an eighth to lanes, or the least that works. */
    public static BodyMemory forHeap(long heapBytes, int leases, int maxBody) {
        long allowance = Math.min(Math.max(heapBytes / 16 / leases, LEAST_ALLOWANCE), LARGEST_ALLOWANCE);
        return new BodyMemory(allowance, heapBytes / 16, Math.max(2, heapBytes / 8 / maxBody));
    }

    public Account open() {
        return new Account();
    }

    synchronized int waiting() {
        return waiting.size();
    }

    /** The room of one lease. */
    public final class Account {
        private long wanted;
        private long loan;
        private boolean hasLane;

        private Account() {}

        /** Asks for room for so many bytes in all. If there is none, the callback runs once there is, on any thread. */
        public boolean cover(long bytes, Runnable whenCovered) {
            if (bytes <= allowance) {
                return true;
            }
            List<Runnable> woken;
            synchronized (BodyMemory.this) {
                wanted = bytes - allowance;
                long before = loan;
                if (!tryCover()) {
                    waiting.put(this, whenCovered);
                    return false;
                }
                waiting.remove(this);
                woken = loan < before ? serveWaiting() : List.of();
            }
            woken.forEach(Runnable::run);
            return true;
        }

        /** Whether so many bytes need no shared room. */
        public boolean isWithinAllowance(long bytes) {
            return bytes <= allowance;
        }

        /** Gives back all shared room and stops waiting. The account can be used again. */
        public void release() {
            List<Runnable> woken;
            synchronized (BodyMemory.this) {
                waiting.remove(this);
                boolean held = hasLane || loan > 0;
                freeLanes += hasLane ? 1 : 0;
                hasLane = false;
                repay();
                woken = held ? serveWaiting() : List.of();
            }
            woken.forEach(Runnable::run);
        }

        private boolean tryCover() {
            if (hasLane || wanted <= loan) {
                return true;
            }
            if (wanted <= largestLoan && wanted - loan <= pool) {
                pool -= wanted - loan;
                loan = wanted;
                return true;
            }
            if (freeLanes == 0) {
                return false;
            }
            freeLanes--;
            hasLane = true;
            repay();
            return true;
        }

        private void repay() {
            pool += loan;
            loan = 0;
        }
    }

    /** Oldest first. */
    private List<Runnable> serveWaiting() {
        List<Runnable> woken = new ArrayList<>();
        Iterator<Map.Entry<Account, Runnable>> entries = waiting.entrySet().iterator();
        while (entries.hasNext() && (pool > 0 || freeLanes > 0)) {
            Map.Entry<Account, Runnable> entry = entries.next();
            if (entry.getKey().tryCover()) {
                woken.add(entry.getValue());
                entries.remove();
            }
        }
        return woken;
    }
}
