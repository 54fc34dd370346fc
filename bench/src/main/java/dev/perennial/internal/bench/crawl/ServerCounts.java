package dev.perennial.internal.bench.crawl;

import java.util.BitSet;

/** What the web server has seen. Times are those of {@link System#nanoTime}. */
final class ServerCounts {
    private final BitSet served = new BitSet();
    private final long[] servedAt;
    private int distinct;
    private long unchanged;
    private long forbidden;
    private long firstRequest;

    private int maxPending;

    ServerCounts(int pages) {
        servedAt = new long[pages];
    }

    synchronized void requested() {
        if (firstRequest == 0) {
            firstRequest = System.nanoTime();
        }
    }

    synchronized void served(int page) {
        if (!served.get(page)) {
            served.set(page);
            servedAt[distinct++] = System.nanoTime();
        }
    }

    synchronized void answeredUnchanged() {
        unchanged++;
    }

    synchronized void askedForForbidden() {
        forbidden++;
    }

    synchronized void notePending(int requests) {
        maxPending = Math.max(maxPending, requests);
    }

    synchronized int distinctPages() {
        return distinct;
    }

    /** Responses with status 304. */
    synchronized long unchanged() {
        return unchanged;
    }

    /** Requests for what robots.txt forbids. */
    synchronized long forbidden() {
        return forbidden;
    }

    synchronized long firstRequest() {
        return firstRequest;
    }

    synchronized long lastNewPage() {
        return servedAt[distinct - 1];
    }

    /** Pages a second without the first and the last tenth, in which a crawler may be warming up or short of links. */
    synchronized double midwayRate() {
        int tenth = distinct / 10;
        return (distinct - 1 - 2 * tenth) * 1e9 / (servedAt[distinct - 1 - tenth] - servedAt[tenth]);
    }

    /** The most requests that awaited their answer at one time. */
    synchronized int maxPending() {
        return maxPending;
    }
}
