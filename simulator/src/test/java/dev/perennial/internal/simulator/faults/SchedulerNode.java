package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.ledger.FencedException;
import dev.perennial.internal.scheduler.partition.Partition;
import dev.perennial.internal.scheduler.partition.Placement;
import dev.perennial.internal.scheduler.partition.Steering;
import java.util.List;

/** One scheduler's hold on one partition. It goes on for as long as it believes that the partition is its own. */
final class SchedulerNode {
    private final World world;
    private final int number;
    private Machine machine;
    private Partition partition;
    private boolean assigned;
    private boolean busy;
    private long assignments;
    private long alarm;

    SchedulerNode(World world, int number) {
        this.world = world;
        this.number = number;
        machine = new Machine(world);
        world.inbox.get(number).onArrival(this::step);
    }

    void assign() {
        assignments++;
        assigned = true;
        step();
    }

    void revokeIn(long millis) {
        long current = assignments;
        world.timeline.after(millis, () -> assigned &= assignments != current);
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
                partition = Partition.open(
                        machine,
                        machine,
                        SchedulerConfig.from(world.settings),
                        SchedulerCollectionConfig.from(world.settings),
                        new Placement(number, World.PARTITIONS, false, false),
                        machine);
            }
            List<Delivery<SchedulerMessage>> deliveries =
                    world.inbox.get(number).read(partition.inboxOffset(), 1 + world.random.nextInt(20));
            partition.step(
                    deliveries.stream().map(this::flawed).toList(),
                    new Steering(Price.DEFAULT, Double.POSITIVE_INFINITY, world.limits));
            boolean more =
                    !world.inbox.get(number).read(partition.inboxOffset(), 1).isEmpty();
            wakeIn(more ? 0 : Math.max(1, partition.nextStep(world.limits) - machine.millis()));
        } catch (Machine.Crash | FencedException e) {
            partition = null;
            machine = new Machine(world);
            world.timeline.after(200 + world.random.nextLong(2_000), () -> {
                busy = false;
                step();
            });
            return;
        }
        busy = false;
    }

    private void wakeIn(long millis) {
        long mine = ++alarm;
        world.timeline.after(millis, () -> {
            if (alarm == mine) {
                step();
            }
        });
    }

    private Delivery<SchedulerMessage> flawed(Delivery<SchedulerMessage> delivery) {
        if (world.flaw != Flaw.NO_GENERATION_CHECK || !delivery.message().hasOutcome()) {
            return delivery;
        }
        SchedulerMessage.Builder message = delivery.message().toBuilder();
        PageState.Builder page = message.getOutcomeBuilder().getPageBuilder();
        page.setGeneration(world.guarantees.lastGenerationOf(page.getUrl()));
        return new Delivery<>(delivery.partition(), delivery.offset(), message.build());
    }
}
