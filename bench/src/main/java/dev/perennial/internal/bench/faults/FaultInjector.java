package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bench.cluster.ClusterTier;
import dev.perennial.internal.bench.cluster.ProcessCluster;
import dev.perennial.internal.testkit.ChildJvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Inflicts faults on a cluster, and undoes them. */
final class FaultInjector {
    private final ProcessCluster cluster;
    private final Consumer<String> diary;
    private final List<Long> fetcherThaws = new CopyOnWriteArrayList<>();
    private final List<String> badExits = new CopyOnWriteArrayList<>();
    private volatile long schedulerKilledAt;

    FaultInjector(ProcessCluster cluster, Consumer<String> diary) {
        this.cluster = cluster;
        this.diary = diary;
    }

    /** Returns when all faults are over and every process is running again. */
    void inflict(List<InjectedFault> round) throws InterruptedException, ExecutionException {
        sideBySide(round.stream().<Step>map(fault -> () -> inflict(fault)).toList());
    }

    /** Stops every service in good order, which leaves the store still. */
    void stopServices() throws InterruptedException, ExecutionException {
        List<Step> stops = new ArrayList<>();
        ClusterTier.SERVICES.forEach(tier -> cluster.nodes(tier).forEach(node -> stops.add(() -> remove(tier, node))));
        sideBySide(stops);
    }

    /** By {@link System#nanoTime}, like the web's log. */
    List<Long> fetcherThaws() {
        return List.copyOf(fetcherThaws);
    }

    long schedulerKilledAt() {
        return schedulerKilledAt;
    }

    /** Describes the processes that ended unasked, or badly when asked. */
    List<String> badExits() {
        return Stream.concat(badExits.stream(), cluster.unaskedExits().stream()).toList();
    }

    private void inflict(InjectedFault fault) throws IOException, InterruptedException {
        Thread.sleep(fault.after().toMillis());
        List<ChildJvm> tier = List.copyOf(cluster.nodes(fault.tier()));
        ChildJvm victim = tier.get(fault.victim() % tier.size());
        boolean single = fault.action() != InjectedFault.Action.KILL_ALL && fault.action() != InjectedFault.Action.ADD;
        diary.accept(fault.kind() + (single ? " (" + victim + ")" : ""));
        switch (fault.action()) {
            case KILL -> kill(fault, List.of(victim));
            case KILL_ALL -> kill(fault, tier);
            case FREEZE -> freeze(fault, victim);
            case ADD -> cluster.add(fault.tier()).awaitReady();
            case REMOVE -> remove(fault.tier(), victim);
        }
        diary.accept("  over: " + fault.kind());
    }

    private void kill(InjectedFault fault, List<ChildJvm> victims) throws IOException, InterruptedException {
        // A restart would hide them.
        badExits.addAll(cluster.unaskedExits());
        if (fault.killsAScheduler()) {
            schedulerKilledAt = System.nanoTime();
        }
        victims.forEach(ChildJvm::kill);
        Thread.sleep(fault.lasting().toMillis());
        for (ChildJvm victim : victims) {
            victim.start();
        }
        for (ChildJvm victim : victims) {
            victim.awaitReady();
        }
    }

    private void freeze(InjectedFault fault, ChildJvm victim) throws IOException, InterruptedException {
        victim.freeze();
        Thread.sleep(fault.lasting().toMillis());
        if (fault.tier() == ClusterTier.FETCHER) {
            fetcherThaws.add(System.nanoTime());
        }
        victim.thaw();
    }

    private void remove(ClusterTier tier, ChildJvm node) throws InterruptedException {
        int status = cluster.remove(tier, node);
        if (status != 0) {
            badExits.add(node + " answered SIGTERM with status " + status + "; see " + node.log());
        }
    }

    private interface Step {
        void take() throws IOException, InterruptedException;
    }

    private static void sideBySide(List<Step> steps) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<Step>> calls = steps.stream()
                    .<Callable<Step>>map(step -> () -> {
                        step.take();
                        return step;
                    })
                    .toList();
            for (Future<Step> done : threads.invokeAll(calls)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
