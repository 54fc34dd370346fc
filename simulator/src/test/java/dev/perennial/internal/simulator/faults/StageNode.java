package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.PipelineStage;
import java.util.List;
import java.util.function.Function;

/** A seed router, parser or estimator. After a crash a new one starts from the committed offset. */
final class StageNode<T> {
    private final DurableWorld world;
    private final TopicPartitionLog<T> topic;
    private final Function<FaultyProcess, PipelineStage<T>> stageFactory;
    private FaultyProcess process;
    private PipelineStage<T> stage;
    private long committed;
    private boolean busy;

    StageNode(DurableWorld world, TopicPartitionLog<T> topic, Function<FaultyProcess, PipelineStage<T>> stageFactory) {
        this.world = world;
        this.topic = topic;
        this.stageFactory = stageFactory;
        topic.onArrival(this::work);
    }

    void start() {
        process = new FaultyProcess(world);
        stage = stageFactory.apply(process);
        busy = false;
        work();
    }

    private void work() {
        while (!busy) {
            List<T> batch = topic.read(committed, 1 + world.random.nextInt(5)).stream()
                    .map(MessageDelivery::message)
                    .toList();
            if (batch.isEmpty()) {
                return;
            }
            busy = true;
            try {
                stage.handle(batch, process);
                committed += batch.size();
                busy = false;
            } catch (FaultyProcess.Crash e) {
                world.virtualClock.after(world.random.nextLong(3_000), this::start);
            }
        }
    }
}
