package dev.perennial.internal.simulator.faults;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.estimator.EstimatorStage;
import dev.perennial.internal.parser.ParserStage;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.SeedRouter;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One seeded run of a small cluster: about a minute of faults, after which the crawl must recover by itself. */
final class FaultRun {
    private static final long FAULT_PHASE_MS = 50_000;
    private static final long MAX_RECOVERY_MS = Duration.ofMinutes(30).toMillis();
    // Longer than a lease, a late duplicate and a freeze.
    private static final long SETTLE_MS = 25_000;
    private static final long OBSERVATION_MS = 3 * DurableWorld.MAX_INTERVAL_MS / 2;

    private final DurableWorld world;
    private final List<List<SchedulerNode>> schedulers = new ArrayList<>();

    private FaultRun(long seed, RemovedSafeguard removedSafeguard) {
        world = new DurableWorld(seed, removedSafeguard);
        world.fetchers.addAll(List.of(new FetcherNode(world), new FetcherNode(world)));
        new StageNode<>(world, world.seeds, process -> new SeedRouter(world.edited.source())).start();
        new StageNode<>(world, world.results, process -> new ParserStage(process, world.edited.source(), process))
                .start();
        new StageNode<>(
                        world,
                        world.observations,
                        process -> new EstimatorStage(process, world.edited.source(), process))
                .start();
        for (int partition = 0; partition < DurableWorld.PARTITIONS; partition++) {
            schedulers.add(List.of(new SchedulerNode(world, partition), new SchedulerNode(world, partition)));
        }
    }

    /** Returns how often each fault occurred, or throws the violation. */
    static Map<FaultInjector.Kind, Integer> run(long seed, RemovedSafeguard removedSafeguard) {
        FaultRun run = new FaultRun(seed, removedSafeguard);
        if (seed % 3 == 0) {
            run.scheduleEdits();
        }
        run.runWithFaults();
        run.recoverAndCheck();
        return run.world.faults.injected;
    }

    private void runWithFaults() {
        // The seeds reach the inboxes before any link that needs their scope, and again by way of the topic.
        for (String host : TinyWeb.HOSTS) {
            Link.Builder seed = Link.newBuilder().setUrl("http://" + host + "/").setRole(PageRole.PAGE_ROLE_SEED);
            SchedulerMessage links = SchedulerMessage.newBuilder()
                    .setLinks(Links.newBuilder().setHost(host).addLinks(seed))
                    .build();
            world.publish(MessageEnvelope.toOwnerOf(host, links));
            world.publish(new MessageEnvelope<>(Topic.SEEDS, "", ByteString.copyFromUtf8(seed.getUrl())));
        }
        schedulers.forEach(nodes -> world.virtualClock.after(0, nodes.get(0)::assign));
        for (long time = 1_000; time < FAULT_PHASE_MS; time += 1_000) {
            world.virtualClock.after(time, this::injectCommandOrRebalance);
        }
        world.virtualClock.after(FAULT_PHASE_MS, world.faults::stop);
        world.virtualClock.advance(FAULT_PHASE_MS);
    }

    private void scheduleEdits() {
        for (int edit = world.random.nextInt(6); edit >= 0; edit--) {
            world.virtualClock.after(
                    world.random.nextLong(FAULT_PHASE_MS),
                    () -> world.edited.store(world.random.nextBoolean(), world.random.nextInt(4) == 0));
        }
        world.virtualClock.after(FAULT_PHASE_MS, () -> world.edited.store(false, false));
    }

    private void injectCommandOrRebalance() {
        if (world.faults.occurs(FaultInjector.Kind.OPERATOR)) {
            String url =
                    world.web.pages().get(world.random.nextInt(world.web.pages().size()));
            String host = WebUrl.parse(url).orElseThrow().host();
            world.publish(
                    world.random.nextBoolean()
                            ? OperatorMessages.refetch(host, url)
                            : OperatorMessages.reweigh(host, url, 1 + world.random.nextInt(3)));
        }
        if (world.faults.occurs(FaultInjector.Kind.REBALANCE)) {
            List<SchedulerNode> nodes = schedulers.get(world.random.nextInt(schedulers.size()));
            int newOwner = world.random.nextInt(2);
            // The former owner hears of it late, and until then goes on as a stale owner.
            nodes.get(1 - newOwner).revokeIn(world.random.nextLong(6_000));
            nodes.get(newOwner).assign();
        }
    }

    private void recoverAndCheck() {
        long deadline = world.virtualClock.now() + MAX_RECOVERY_MS;
        world.virtualClock.advance(SETTLE_MS);
        while (!(world.guarantees.isCurrent() && hasRecovered()) && world.virtualClock.now() < deadline) {
            world.virtualClock.advance(2_000);
        }
        long recoveredAt = world.virtualClock.now();
        world.virtualClock.advance(OBSERVATION_MS);
        world.guarantees.checkAfterRecovery(recoveredAt);
    }

    /** No host or page is still backing off, and no backlog is left. */
    private boolean hasRecovered() {
        return world.web.pages().stream()
                .allMatch(url -> world.guarantees.isRevisited(
                        url, VirtualClock.START + FAULT_PHASE_MS + SETTLE_MS - DurableWorld.MAX_INTERVAL_MS));
    }
}
