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

/** Injects faults into a cluster, and undoes them. */
final class FaultInjector {
    private final ProcessCluster cluster;
    private final Consumer<String> log;
    private final List<Long> fetcherThaws = new CopyOnWriteArrayList<>();
    private final List<String> badExits = new CopyOnWriteArrayList<>();
    private volatile long schedulerKilledAt;

    FaultInjector(ProcessCluster cluster, Consumer<String> log) {
        this.cluster = cluster;
        this.log = log;
    }

    /** Returns when all faults are over and every process is running again. */
    void inject(List<InjectedFault> round) throws InterruptedException, ExecutionException {
        runInParallel(round.stream().<Step>map(fault -> () -> inject(fault)).toList());
    }

    /** Stops every service gracefully, so that the store no longer changes. */
    void stopServices() throws InterruptedException, ExecutionException {
        List<Step> stops = new ArrayList<>();
        ClusterTier.SERVICES.forEach(tier -> cluster.nodes(tier).forEach(node -> stops.add(() -> remove(tier, node))));
        runInParallel(stops);
    }

    /** By {@link System#nanoTime}, like the web's log. */
    List<Long> fetcherThaws() {
        return List.copyOf(fetcherThaws);
    }

    long schedulerKilledAt() {
        return schedulerKilledAt;
    }

    /** Describes the processes that ended unexpectedly, or with an error status after SIGTERM. */
    List<String> badExits() {
        return Stream.concat(badExits.stream(), cluster.unexpectedExits().stream())
                .toList();
    }

    private void inject(InjectedFault fault) throws IOException, InterruptedException {
        Thread.sleep(fault.after().toMillis());
        List<ChildJvm> tier = List.copyOf(cluster.nodes(fault.tier()));
        ChildJvm target = tier.get(fault.target() % tier.size());
        boolean single = fault.action() != InjectedFault.Action.KILL_ALL && fault.action() != InjectedFault.Action.ADD;
        log.accept(fault.kind() + (single ? " (" + target + ")" : ""));
        switch (fault.action()) {
            case KILL -> kill(fault, List.of(target));
            case KILL_ALL -> kill(fault, tier);
            case FREEZE -> freeze(fault, target);
            case ADD -> cluster.add(fault.tier()).awaitReady();
            case REMOVE -> remove(fault.tier(), target);
        }
        log.accept("  over: " + fault.kind());
    }

    private void kill(InjectedFault fault, List<ChildJvm> targets) throws IOException, InterruptedException {
        // A restart would hide them.
        badExits.addAll(cluster.unexpectedExits());
        if (fault.killsAScheduler()) {
            schedulerKilledAt = System.nanoTime();
        }
        targets.forEach(ChildJvm::kill);
        Thread.sleep(fault.duration().toMillis());
        for (ChildJvm target : targets) {
            target.start();
        }
        for (ChildJvm target : targets) {
            target.awaitReady();
        }
    }

    private void freeze(InjectedFault fault, ChildJvm target) throws IOException, InterruptedException {
        target.freeze();
        Thread.sleep(fault.duration().toMillis());
        if (fault.tier() == ClusterTier.FETCHER) {
            fetcherThaws.add(System.nanoTime());
        }
        target.thaw();
    }

    private void remove(ClusterTier tier, ChildJvm node) throws InterruptedException {
        int status = cluster.remove(tier, node);
        if (status != 0) {
            badExits.add(node + " answered SIGTERM with status " + status + "; see " + node.log());
        }
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    private static void runInParallel(List<Step> steps) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<Step>> calls = steps.stream()
                    .<Callable<Step>>map(step -> () -> {
                        step.run();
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
