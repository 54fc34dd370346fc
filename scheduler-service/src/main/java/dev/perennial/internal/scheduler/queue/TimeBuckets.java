package dev.perennial.internal.scheduler.queue;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.QueueState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * Records stored by scheduled access time (SAT). A bucket may come up before its records are due; the reader stores
 * those again, each time in a finer bucket.
 */
public final class TimeBuckets {
    private static final long REVIEW_SLOT = 0;

    private final QueuePool pool;
    private final QueueState.Kind kind;
    private final BucketResolution resolution;
    private final NavigableMap<Long, ChunkQueue> buckets = new TreeMap<>();
    private final Deque<ChunkQueue> inReview = new ArrayDeque<>();

    public TimeBuckets(QueuePool pool, QueueState.Kind kind, BucketResolution resolution) {
        this.pool = pool;
        this.kind = kind;
        this.resolution = resolution;
        for (ChunkQueue queue : pool.ofKind(kind)) {
            if (queue.slot() == REVIEW_SLOT) {
                inReview.add(queue);
            } else {
                buckets.put(queue.slot(), queue);
            }
        }
    }

    public void add(ByteString record, long due, long now) {
        buckets.computeIfAbsent(resolution.bucketOf(due, now), time -> pool.create(kind, time))
                .add(record);
    }

    /** Takes records from the buckets whose time has come, oldest first. */
    public List<ByteString> takeDue(long now, int limit) {
        List<ByteString> records = new ArrayList<>();
        while (records.size() < limit && nextBucketAt() <= now) {
            if (takeFrom(buckets.firstEntry().getValue(), records, limit)) {
                buckets.pollFirstEntry();
            }
        }
        return records;
    }

    /** When the next bucket comes up, or {@link Long#MAX_VALUE}. */
    public long nextBucketAt() {
        return buckets.isEmpty() ? Long.MAX_VALUE : buckets.firstKey();
    }

    /** Sets the first bucket after a moment aside for {@link #takeForReview}, and returns its own moment. */
    public OptionalLong reviewFirstAfter(long time) {
        Long found = buckets.higherKey(time);
        if (found == null) {
            return OptionalLong.empty();
        }
        addToReview(requireNonNull(buckets.remove(found)));
        return OptionalLong.of(found);
    }

    /** Adopts a queue for {@link #takeForReview}. */
    public void addToReview(ChunkQueue queue) {
        queue.reassign(kind, REVIEW_SLOT);
        inReview.add(queue);
    }

    public boolean hasRecordsToReview() {
        return !inReview.isEmpty();
    }

    public List<ByteString> takeForReview(int limit) {
        List<ByteString> records = new ArrayList<>();
        while (records.size() < limit && hasRecordsToReview()) {
            if (takeFrom(inReview.getFirst(), records, limit)) {
                inReview.removeFirst();
            }
        }
        return records;
    }

    private static boolean takeFrom(ChunkQueue queue, List<ByteString> records, int limit) {
        while (records.size() < limit && !queue.isEmpty()) {
            records.add(queue.take());
        }
        return queue.isEmpty();
    }
}
