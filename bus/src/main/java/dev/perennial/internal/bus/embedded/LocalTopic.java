package dev.perennial.internal.bus.embedded;

import dev.perennial.internal.bus.MessageDelivery;
import java.util.List;
import java.util.stream.IntStream;

/** The messages of one topic in this process, as its {@link LocalGroup} sees them. Safe for use by several threads. */
interface LocalTopic<T> {
    int partitions();

    List<MessageDelivery<T>> read(int partition, long offset, int limit);

    long end(int partition);

    long committed(int partition);

    /** Has no effect unless the offset is above the committed one. */
    void commit(int partition, long nextOffset);

    /** Sets what to call, with no lock held, after messages were added. */
    void onAppend(Runnable listener);

    default long lag() {
        return IntStream.range(0, partitions())
                .mapToLong(partition -> Math.max(0, end(partition) - committed(partition)))
                .sum();
    }
}
