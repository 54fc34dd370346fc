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
 * URLs by rung, in bounded memory: a priority queue made of one plain queue a rung. A URL that moves leaves its ticket
 * behind, so whoever takes tickets checks them against the URL index. The counts are exact.
 */
final class BucketPriorityQueue {
    private final QueueSet tickets;
    private final NavigableMap<Integer, Long> counts;

    BucketPriorityQueue(QueuePool pool, QueueState.Kind kind, Map<Integer, Long> counts) {
        tickets = new QueueSet(pool, kind);
        this.counts = new TreeMap<>(counts);
    }

    void add(int rung, String url) {
        counts.merge(rung, 1L, Long::sum);
        putBack(rung, url);
    }

    void remove(int rung, long urls) {
        if (counts.merge(rung, -urls, Long::sum) <= 0) {
            counts.remove(rung);
            tickets.discard(rung);
        }
    }

    List<String> take(int rung, long most) {
        return tickets.take(rung, most).stream().map(ByteString::toStringUtf8).toList();
    }

    void putBack(int rung, String url) {
        tickets.add(rung, ByteString.copyFromUtf8(url));
    }

    NavigableMap<Integer, Long> counts() {
        return Collections.unmodifiableNavigableMap(counts);
    }

    long size() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }
}
