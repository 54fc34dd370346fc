package dev.perennial.internal.scheduler.rank;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.queue.QueueSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A priority queue of URLs in bounded memory, made of one plain queue for each priority. A URL whose priority changes
 * leaves a stale entry behind, so whoever takes entries checks them against the URL index. The counts are exact.
 */
final class BucketPriorityQueue {
    private final QueueSet buckets;
    private final NavigableMap<Integer, Long> counts;

    BucketPriorityQueue(QueuePool pool, QueueState.Kind kind, Map<Integer, Long> counts) {
        buckets = new QueueSet(pool, kind);
        this.counts = new TreeMap<>(counts);
    }

    void add(int priority, String url) {
        counts.merge(priority, 1L, Long::sum);
        putBack(priority, url);
    }

    void remove(int priority, long urls) {
        if (counts.merge(priority, -urls, Long::sum) <= 0) {
            counts.remove(priority);
            buckets.discard(priority);
        }
    }

    List<String> take(int priority, long max) {
        return buckets.take(priority, max).stream()
                .map(ByteString::toStringUtf8)
                .toList();
    }

    void putBack(int priority, String url) {
        buckets.add(priority, ByteString.copyFromUtf8(url));
    }

    NavigableMap<Integer, Long> counts() {
        return Collections.unmodifiableNavigableMap(counts);
    }

    long size() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }
}
