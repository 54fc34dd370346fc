package dev.perennial.internal.bus;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One member of the group that shares a topic's partitions. Used by one thread, except for {@link #wakeUp}. A message
 * that cannot be decoded goes to the dead letters and is not delivered.
 */
public interface Subscription<T> extends AutoCloseable {
    /**
     * Waits until there are messages, the assignment changes or the time is up. Returns at most {@code limit} (which may
     * be 0), in order. While messages are coming fast, it may take up to two seconds more to gather them.
     */
    List<MessageDelivery<T>> poll(Duration timeout, int limit);

    /** The partitions that this member held when the last poll returned. */
    Set<Integer> assignment();

    /** Makes the next poll of a held partition start at an offset that is not before the committed one. */
    void seek(int partition, long offset);

    /**
     * Records that no member needs anything before these offsets again, by partition.
     *
     * @return false if a partition has passed to another member, who may be given those messages
     */
    boolean commit(Map<Integer, Long> nextOffsets);

    /** Ends the current or next poll early. */
    void wakeUp();

    @Override
    void close();
}
