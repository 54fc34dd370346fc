package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import java.util.ArrayList;
import java.util.List;

/** One partition of a topic. A message may be slow to show, which holds up those behind it. */
final class TopicPartitionLog<T> {
    private record Entry<T>(T message, long visibleAt) {}

    private final List<Entry<T>> entries = new ArrayList<>();
    private final VirtualClock virtualClock;
    private final int partition;
    private final List<Runnable> readers = new ArrayList<>();

    TopicPartitionLog(VirtualClock virtualClock, int partition) {
        this.virtualClock = virtualClock;
        this.partition = partition;
    }

    void onArrival(Runnable reader) {
        readers.add(reader);
    }

    void append(T message, long latency) {
        entries.add(new Entry<>(message, virtualClock.now() + latency));
        virtualClock.after(latency, () -> readers.forEach(Runnable::run));
    }

    List<MessageDelivery<T>> read(long offset, int limit) {
        List<MessageDelivery<T>> deliveries = new ArrayList<>();
        for (int i = (int) offset;
                i < entries.size()
                        && deliveries.size() < limit
                        && entries.get(i).visibleAt() <= virtualClock.now();
                i++) {
            deliveries.add(new MessageDelivery<>(partition, i, entries.get(i).message()));
        }
        return deliveries;
    }
}
