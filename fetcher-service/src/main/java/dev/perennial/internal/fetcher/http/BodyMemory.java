package dev.perennial.internal.fetcher.http;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds the bytes of responses held by all leases together. Safe for use by several threads.
 *
 * <p>Memory comes in three kinds. Every lease has an <em>allowance</em> of its own, which nobody can take away. Beyond
 * that it borrows from a shared <em>pool</em>, but only a small part of it. A body that needs more, or finds the pool
 * empty, waits for one of a few <em>large slots</em>, each of which holds a body of any size. Whoever has a slot never
 * waits again, so there is no deadlock. A site has one response under way at a time, so alone it can occupy neither the
 * pool nor every slot.
 */
public final class BodyMemory {
    private static final int MIN_ALLOWANCE = 16 << 10;
    private static final int MAX_ALLOWANCE = 256 << 10;
    private static final int SHARES_OF_POOL = 8;

    private final long allowance;
    private final long largestLoan;
    private final Map<Account, Runnable> waiting = new LinkedHashMap<>();
    private long pool;
    private long freeLargeSlots;

    BodyMemory(long allowance, long pool, long largeSlots) {
        this.allowance = allowance;
        this.pool = pool;
        this.largestLoan = pool / SHARES_OF_POOL;
        this.freeLargeSlots = largeSlots;
    }

    /**
     * Gives a sixteenth of the heap to allowances, as much to the pool and an eighth to large slots, or the least that
     * works.
     */
    public static BodyMemory forHeap(long heapBytes, int leases, int maxBody) {
        long allowance = Math.min(Math.max(heapBytes / 16 / leases, MIN_ALLOWANCE), MAX_ALLOWANCE);
        return new BodyMemory(allowance, heapBytes / 16, Math.max(2, heapBytes / 8 / maxBody));
    }

    public Account open() {
        return new Account();
    }

    synchronized int waiting() {
        return waiting.size();
    }

    /** The memory of one lease. */
    public final class Account {
        private long wanted;
        private long loan;
        private boolean hasLargeSlot;

        private Account() {}

        /**
         * Reserves so many bytes in all. If they are not free, the callback runs once they are reserved, on any thread.
         */
        public boolean reserve(long bytes, Runnable whenReserved) {
            if (bytes <= allowance) {
                return true;
            }
            List<Runnable> woken;
            synchronized (BodyMemory.this) {
                wanted = bytes - allowance;
                long before = loan;
                if (!tryReserve()) {
                    waiting.put(this, whenReserved);
                    return false;
                }
                waiting.remove(this);
                woken = loan < before ? serveWaiting() : List.of();
            }
            woken.forEach(Runnable::run);
            return true;
        }

        /** Whether so many bytes need no shared memory. */
        public boolean isWithinAllowance(long bytes) {
            return bytes <= allowance;
        }

        /** Gives back all shared memory and stops waiting. The account can be used again. */
        public void release() {
            List<Runnable> woken;
            synchronized (BodyMemory.this) {
                waiting.remove(this);
                boolean held = hasLargeSlot || loan > 0;
                freeLargeSlots += hasLargeSlot ? 1 : 0;
                hasLargeSlot = false;
                repay();
                woken = held ? serveWaiting() : List.of();
            }
            woken.forEach(Runnable::run);
        }

        private boolean tryReserve() {
            if (hasLargeSlot || wanted <= loan) {
                return true;
            }
            if (wanted <= largestLoan && wanted - loan <= pool) {
                pool -= wanted - loan;
                loan = wanted;
                return true;
            }
            if (freeLargeSlots == 0) {
                return false;
            }
            freeLargeSlots--;
            hasLargeSlot = true;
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
        while (entries.hasNext() && (pool > 0 || freeLargeSlots > 0)) {
            Map.Entry<Account, Runnable> entry = entries.next();
            if (entry.getKey().tryReserve()) {
                woken.add(entry.getValue());
                entries.remove();
            }
        }
        return woken;
    }
}
