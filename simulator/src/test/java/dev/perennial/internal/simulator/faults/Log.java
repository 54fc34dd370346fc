package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.simulator.crawl.Timeline;
import java.util.ArrayList;
import java.util.List;

/** One partition of a topic. A message may be slow to show, which holds up those behind it. */
final class Log<T> {
    private record Entry<T>(T message, long visibleAt) {}

    private final List<Entry<T>> entries = new ArrayList<>();
    private final Timeline timeline;
    private final int partition;
    private final List<Runnable> readers = new ArrayList<>();

    Log(Timeline timeline, int partition) {
        this.timeline = timeline;
        this.partition = partition;
    }

    void onArrival(Runnable reader) {
        readers.add(reader);
    }

    void append(T message, long latency) {
        entries.add(new Entry<>(message, timeline.now() + latency));
        timeline.after(latency, () -> readers.forEach(Runnable::run));
    }

    List<Delivery<T>> read(long offset, int limit) {
        List<Delivery<T>> deliveries = new ArrayList<>();
        for (int i = (int) offset;
                i < entries.size()
                        && deliveries.size() < limit
                        && entries.get(i).visibleAt() <= timeline.now();
                i++) {
            deliveries.add(new Delivery<>(partition, i, entries.get(i).message()));
        }
        return deliveries;
    }
}
