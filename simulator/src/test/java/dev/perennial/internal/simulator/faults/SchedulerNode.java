package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.FencedException;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.PartitionPlacement;
import dev.perennial.internal.scheduler.partition.PartitionScheduler;
import dev.perennial.internal.scheduler.partition.StepInputs;
import java.util.List;

/** One scheduler working on one partition. It goes on for as long as it believes that it is the owner. */
final class SchedulerNode {
    private final DurableWorld world;
    private final int number;
    private FaultyProcess process;
    private PartitionScheduler partition;
    private boolean assigned;
    private boolean busy;
    private long assignments;
    private long latestTimer;

    SchedulerNode(DurableWorld world, int number) {
        this.world = world;
        this.number = number;
        process = new FaultyProcess(world);
        world.inbox.get(number).onArrival(this::step);
    }

    void assign() {
        assignments++;
        assigned = true;
        step();
    }

    void revokeIn(long millis) {
        long current = assignments;
        world.virtualClock.after(millis, () -> assigned &= assignments != current);
    }

    private void step() {
        if (busy) {
            return;
        }
        if (!assigned) {
            partition = null;
            return;
        }
        busy = true;
        try {
            if (partition == null) {
                partition = PartitionScheduler.open(
                        process,
                        process,
                        SchedulerConfig.from(world.settings),
                        world.edited.source(),
                        new PartitionPlacement(number, DurableWorld.PARTITIONS, false, false),
                        process);
            }
            List<MessageDelivery<SchedulerMessage>> deliveries =
                    world.inbox.get(number).read(partition.inboxOffset(), 1 + world.random.nextInt(20));
            partition.step(
                    deliveries.stream()
                            .map(this::bypassGenerationCheckIfRemoved)
                            .toList(),
                    new StepInputs(
                            collection -> FetchPrice.DEFAULT,
                            Double.POSITIVE_INFINITY,
                            collection -> collection == EditedCollection.ID
                                    ? EditedCollection.BUDGET_PER_PARTITION
                                    : Double.POSITIVE_INFINITY,
                            world.limits,
                            DiscoverySplit.EVEN,
                            0));
            boolean more =
                    !world.inbox.get(number).read(partition.inboxOffset(), 1).isEmpty();
            stepIn(more ? 0 : Math.max(1, partition.nextStep(world.limits) - process.millis()));
        } catch (FaultyProcess.Crash | FencedException e) {
            partition = null;
            process = new FaultyProcess(world);
            world.virtualClock.after(200 + world.random.nextLong(2_000), () -> {
                busy = false;
                step();
            });
            return;
        }
        busy = false;
    }

    private void stepIn(long millis) {
        long timer = ++latestTimer;
        world.virtualClock.after(millis, () -> {
            if (latestTimer == timer) {
                step();
            }
        });
    }

    private MessageDelivery<SchedulerMessage> bypassGenerationCheckIfRemoved(
            MessageDelivery<SchedulerMessage> delivery) {
        if (world.removedSafeguard != RemovedSafeguard.NO_GENERATION_CHECK
                || !delivery.message().hasOutcome()) {
            return delivery;
        }
        SchedulerMessage.Builder message = delivery.message().toBuilder();
        PageState.Builder page = message.getOutcomeBuilder().getPageBuilder();
        page.setGeneration(world.guarantees.lastGenerationOf(page.getUrl()));
        return new MessageDelivery<>(delivery.partition(), delivery.offset(), message.build());
    }
}
