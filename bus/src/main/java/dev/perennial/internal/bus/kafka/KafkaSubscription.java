package dev.perennial.internal.bus.kafka;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.WakeupException;

/**
 * A member of a Kafka consumer group.
 *
 * <p>A commit that returns true is exclusive. The broker accepts it only from a member of the group's current
 * generation, and under the cooperative protocol a partition reaches another member only after this one has given it up
 * or been expelled. A partition that was lost and came back is reported missing once, so that no caller overlooks that
 * another member may have had it.
 */
final class KafkaSubscription implements Subscription<ByteString> {
    private static final Duration SLICE = Duration.ofMillis(100);
    private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(20);
    private static final long TRIM_NANOS = Duration.ofMinutes(1).toNanos();

    private final KafkaAddress address;
    private final KafkaTopics topics;
    private final Topic<?> topic;
    private final Consumer<byte[], byte[]> consumer;
    private final BatchLinger batchLinger;

    /** Fetched and not yet handed out, since Kafka has no limit per poll. */
    private final Deque<ConsumerRecord<byte[], byte[]>> fetched = new ArrayDeque<>();

    /** The first offset of each partition that was handed out since the last commit. */
    private final Map<Integer, Long> uncommittedFrom = new HashMap<>();

    private final Map<TopicPartition, OffsetAndMetadata> untrimmed = new HashMap<>();
    private final Set<Integer> held = new HashSet<>();
    private final Set<Integer> lostSinceReport = new HashSet<>();
    private Set<Integer> reported = Set.of();
    private long trimmedAt = System.nanoTime() - TRIM_NANOS;
    private boolean woken;

    KafkaSubscription(KafkaAddress address, KafkaTopics topics, Topic<?> topic) {
        this.address = address;
        this.topics = topics;
        this.topic = topic;
        Duration maxLinger = maxLinger(topic);
        batchLinger = new BatchLinger(maxLinger);
        // The newer group protocol leaves the session timeout to the broker, where it is 45 seconds.
        this.consumer = KafkaReader.newConsumer(
                address,
                Map.of(
                        ConsumerConfig.GROUP_ID_CONFIG,
                        address.nameOf(topic),
                        ConsumerConfig.GROUP_PROTOCOL_CONFIG,
                        "classic",
                        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                        CooperativeStickyAssignor.class.getName(),
                        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                        10_000,
                        ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                        1000,
                        ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                        2000,
                        // Where messages may wait, the broker answers a fetch only when its time is up.
                        ConsumerConfig.FETCH_MIN_BYTES_CONFIG,
                        maxLinger.isZero() ? 1 : 2 << 20,
                        ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                        maxLinger.isZero() ? 500 : 100));
        consumer.subscribe(List.of(address.nameOf(topic)), new Rebalances());
    }

    /** A site stands idle while its task or its release waits, and links wait with a result. An observation can wait. */
    private static Duration maxLinger(Topic<?> topic) {
        return Duration.ofMillis(Map.of(Topic.INBOX, 500, Topic.FETCH_RESULTS, 500, Topic.OBSERVATIONS, 2_000)
                .getOrDefault(topic, 0));
    }

    private final class Rebalances implements ConsumerRebalanceListener {
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            partitions.forEach(partition -> held.add(partition.partition()));
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            for (TopicPartition partition : partitions) {
                held.remove(partition.partition());
                lostSinceReport.add(partition.partition());
                forget(partition.partition());
            }
        }
    }

    private void forget(int partition) {
        fetched.removeIf(record -> record.partition() == partition);
        uncommittedFrom.remove(partition);
    }

    @Override
    public List<MessageDelivery<ByteString>> poll(Duration timeout, int limit) {
        long deadline = System.nanoTime() + timeout.toNanos();
        do {
            // Kafka counts in whole milliseconds, and would spin through a remainder.
            long wait = (Math.min(SLICE.toNanos(), nanosToWait(deadline, limit)) + 999_999) / 1_000_000;
            fetch(Duration.ofMillis(wait), fetched.size() < limit && (fetched.isEmpty() || wait > 0));
        } while (nanosToWait(deadline, limit) > 0);
        woken = false;
        reported = held.stream()
                .filter(partition -> !(reported.contains(partition) && lostSinceReport.contains(partition)))
                .collect(Collectors.toUnmodifiableSet());
        lostSinceReport.clear();
        return reported.equals(held) ? take(limit) : List.of();
    }

    private long nanosToWait(long deadline, int limit) {
        if (woken || assignmentChanged()) {
            return 0;
        }
        if (limit == 0 || fetched.isEmpty()) {
            return Math.max(0, deadline - System.nanoTime());
        }
        return fetched.size() < limit ? batchLinger.nanosLeft(System.nanoTime()) : 0;
    }

    private boolean assignmentChanged() {
        return !held.equals(reported) || !Collections.disjoint(reported, lostSinceReport);
    }

    /** Always lets the consumer take part in its group, but takes records only if they are wanted. */
    private void fetch(Duration wait, boolean wanted) {
        try {
            if (wanted) {
                consumer.resume(consumer.paused());
            } else {
                consumer.pause(consumer.assignment());
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(wait)) {
                fetched.add(record);
                batchLinger.arrived(record.serializedValueSize(), System.nanoTime());
            }
        } catch (WakeupException e) {
            woken = true;
        } catch (KafkaException e) {
            throw address.unavailable(e);
        }
    }

    private List<MessageDelivery<ByteString>> take(int limit) {
        List<MessageDelivery<ByteString>> batch = fetched.stream()
                .limit(limit)
                .map(record -> KafkaFormat.fromRecord(topic, record))
                .toList();
        for (MessageDelivery<ByteString> delivery : batch) {
            fetched.remove();
            uncommittedFrom.putIfAbsent(delivery.partition(), delivery.offset());
        }
        if (!batch.isEmpty()) {
            batchLinger.handedOut();
        }
        return batch;
    }

    @Override
    public Set<Integer> assignment() {
        return reported;
    }

    @Override
    public void seek(int partition, long offset) {
        if (isStillHeld(partition)) {
            forget(partition);
            consumer.seek(new TopicPartition(address.nameOf(topic), partition), offset);
        }
    }

    private boolean isStillHeld(int partition) {
        return reported.contains(partition) && !lostSinceReport.contains(partition);
    }

    @Override
    public boolean commit(Map<Integer, Long> nextOffsets) {
        boolean committed = false;
        try {
            committed = nextOffsets.isEmpty() || commitWhileHeld(nextOffsets);
            return committed;
        } finally {
            if (committed) {
                uncommittedFrom.keySet().removeAll(nextOffsets.keySet());
            } else if (topic.equals(Topic.FETCH_TASKS)) {
                // The fetcher drops these tasks. Offering those of the remaining partitions again saves their leases.
                Map.copyOf(uncommittedFrom).forEach(this::seek);
            }
        }
    }

    private boolean commitWhileHeld(Map<Integer, Long> nextOffsets) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        nextOffsets.forEach((partition, next) ->
                offsets.put(new TopicPartition(address.nameOf(topic), partition), new OffsetAndMetadata(next)));
        long deadline = System.nanoTime() + COMMIT_TIMEOUT.toNanos();
        while (nextOffsets.keySet().stream().allMatch(this::isStillHeld)) {
            try {
                consumer.commitSync(offsets, COMMIT_TIMEOUT);
                trim(offsets);
                return true;
            } catch (WakeupException e) {
                woken = true;
            } catch (RebalanceInProgressException e) {
                if (System.nanoTime() - deadline > 0) {
                    throw new UnavailableException("the consumers of " + address.nameOf(topic) + " are rebalancing", e);
                }
                // Most rebalances leave this member's partitions alone.
                fetch(SLICE, false);
            } catch (CommitFailedException e) {
                return false;
            } catch (KafkaException e) {
                throw address.unavailable(e);
            }
        }
        return false;
    }

    private void trim(Map<TopicPartition, OffsetAndMetadata> committed) {
        if (!topic.isTrimmed()) {
            return;
        }
        untrimmed.putAll(committed);
        // Seeds go at once: Kafka forgets the offsets of a group that is idle for a week, and they would come again.
        if (topic.equals(Topic.SEEDS) || System.nanoTime() - trimmedAt >= TRIM_NANOS) {
            topics.trim(untrimmed);
            untrimmed.clear();
            trimmedAt = System.nanoTime();
        }
    }

    @Override
    public void wakeUp() {
        consumer.wakeup();
    }

    @Override
    public void close() {
        if (!untrimmed.isEmpty()) {
            topics.trim(untrimmed);
            untrimmed.clear();
        }
        try {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(3)));
        } catch (KafkaException e) {
            throw address.unavailable(e);
        }
    }
}
