package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Stage;
import java.util.List;
import java.util.function.Function;

/** A seed router, parser or estimator. After a crash a new one starts from the committed offset. */
final class StageNode<T> {
    private final World world;
    private final Log<T> topic;
    private final Function<Machine, Stage<T>> maker;
    private Machine machine;
    private Stage<T> stage;
    private long committed;
    private boolean busy;

    StageNode(World world, Log<T> topic, Function<Machine, Stage<T>> maker) {
        this.world = world;
        this.topic = topic;
        this.maker = maker;
        topic.onArrival(this::work);
    }

    void start() {
        machine = new Machine(world);
        stage = maker.apply(machine);
        busy = false;
        work();
    }

    private void work() {
        while (!busy) {
            List<T> batch = topic.read(committed, 1 + world.random.nextInt(5)).stream()
                    .map(Delivery::message)
                    .toList();
            if (batch.isEmpty()) {
                return;
            }
            busy = true;
            try {
                stage.handle(batch, machine);
                committed += batch.size();
                busy = false;
            } catch (Machine.Crash e) {
                world.timeline.after(world.random.nextLong(3_000), this::start);
            }
        }
    }
}
