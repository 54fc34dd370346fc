package dev.perennial.internal.runtime.monitor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Decides whether a process is alive and whether it is ready, and says why not. A restart cures what liveness reports,
 * and does not cure an outage, so an outage never counts against it. Safe for use by several threads.
 */
public final class HealthState {
    /** A server that takes connections and says nothing is not waited for until its client gives up. */
    static final Duration SILENCE = Duration.ofSeconds(12);
    /** Kafka expels a consumer that has not polled for as long. */
    static final Duration STUCK = Duration.ofMinutes(5);

    public enum Phase {
        STARTING,
        RUNNING,
        DRAINING
    }

    private record Answer(long at, Optional<String> problem) {}

    private final LongSupplier nanos;
    private final Supplier<List<String>> outages;
    private final Map<String, Answer> answers = new TreeMap<>();
    private final Set<Heartbeat> heartbeats = new LinkedHashSet<>();
    private Phase phase = Phase.STARTING;
    private long serverProblemAt;

    /** @param outages what the roles are waiting for at the moment */
    HealthState(LongSupplier nanos, Supplier<List<String>> outages) {
        this.nanos = nanos;
        this.outages = outages;
        serverProblemAt = nanos.getAsLong();
    }

    /** Phases only advance. */
    synchronized void enter(Phase next) {
        phase = Collections.max(List.of(phase, next));
    }

    /** Records how a server answered a probe. */
    synchronized void probed(String server, Optional<String> problem) {
        answers.put(server, new Answer(nanos.getAsLong(), problem));
        // So that trouble is noted even if nobody asks during it.
        serverProblems();
    }

    /** Watches a loop until its heartbeat is closed. */
    synchronized Heartbeat watch(String loop) {
        Heartbeat heartbeat = new Heartbeat(loop);
        heartbeats.add(heartbeat);
        return heartbeat;
    }

    /** Empty if the process is ready. */
    synchronized List<String> whyNotReady() {
        List<String> problems = new ArrayList<>();
        if (phase != Phase.RUNNING) {
            problems.add(phase == Phase.STARTING ? "starting" : "draining");
        }
        problems.addAll(serverProblems());
        problems.addAll(stuckLoops());
        return problems;
    }

    /** Empty if the process is alive. */
    synchronized List<String> whyNotAlive() {
        return serverProblems().isEmpty() ? stuckLoops() : List.of();
    }

    private Set<String> serverProblems() {
        long now = nanos.getAsLong();
        Set<String> serverProblems = new LinkedHashSet<>();
        answers.forEach((server, answer) -> answer.problem()
                .or(() ->
                        Optional.of(server + " does not answer").filter(text -> now - answer.at() > SILENCE.toNanos()))
                .ifPresent(serverProblems::add));
        serverProblems.addAll(outages.get());
        if (!serverProblems.isEmpty()) {
            serverProblemAt = now;
        }
        return serverProblems;
    }

    private List<String> stuckLoops() {
        long now = nanos.getAsLong();
        return heartbeats.stream()
                .filter(heartbeat -> Math.min(now - heartbeat.beatAt, now - serverProblemAt) > STUCK.toNanos())
                .map(heartbeat -> heartbeat.loop + " has been stuck for "
                        + Duration.ofNanos(now - heartbeat.beatAt).toSeconds() + " s")
                .toList();
    }

    /** Shows that a loop still runs. */
    final class Heartbeat implements AutoCloseable {
        private final String loop;
        private volatile long beatAt = nanos.getAsLong();

        private Heartbeat(String loop) {
            this.loop = loop;
        }

        void beat() {
            beatAt = nanos.getAsLong();
        }

        @Override
        public void close() {
            synchronized (HealthState.this) {
                heartbeats.remove(this);
            }
        }
    }
}
