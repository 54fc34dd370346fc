package dev.perennial.internal.documents;

import dev.perennial.api.UnreadableException;
import dev.perennial.internal.documents.protocol.Request;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;

/** Starts workers as they are needed, and gives each one document at a time. Safe for use by several threads. */
final class WorkerPool {
    private static final int MAX_WORKERS = 4;
    private static final int MAX_REMEMBERED = 1_000;

    private final WorkerLimits limits;
    private final Semaphore turns;
    private final Deque<WorkerProcess> idle = new ConcurrentLinkedDeque<>();

    /** By digest. A batch of such documents may outlast its turn on the bus and come again, and must then be quick. */
    private final Map<String, String> overLimits = Collections.synchronizedMap(new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, String> eldest) {
            return size() > MAX_REMEMBERED;
        }
    });

    WorkerPool(WorkerLimits limits) {
        this.limits = limits;
        // A small heap is the sign of a small container, whose limit the workers count against too.
        Runtime machine = Runtime.getRuntime();
        long affordable = Math.min(machine.availableProcessors(), machine.maxMemory() >> 30);
        turns = new Semaphore((int) Math.max(1, Math.min(MAX_WORKERS, affordable)), true);
    }

    /** Returns the bytes of a {@link Reply}. */
    byte[] read(Request request) throws IOException, UnreadableException {
        String digest = digestOf(request);
        String known = overLimits.get(digest);
        if (known != null) {
            throw new UnreadableException(known);
        }
        turns.acquireUninterruptibly();
        try {
            return readWithRetry(request);
        } catch (UnreadableException e) {
            overLimits.put(digest, String.valueOf(e.getMessage()));
            throw e;
        } finally {
            turns.release();
        }
    }

    private byte[] readWithRetry(Request request) throws IOException, UnreadableException {
        WorkerProcess waiting = idle.poll();
        try {
            return readWith(waiting != null ? waiting : WorkerProcess.start(limits), request);
        } catch (IOException ended) {
            // It had been idle for too long, or got the Ctrl-C that was meant for the crawl.
            return readWith(WorkerProcess.start(limits), request);
        }
    }

    private byte[] readWith(WorkerProcess worker, Request request) throws IOException, UnreadableException {
        byte[] reply = worker.read(request);
        idle.push(worker);
        return reply;
    }

    private static String digestOf(Request request) {
        try {
            return request.format()
                    + HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(request.body()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
