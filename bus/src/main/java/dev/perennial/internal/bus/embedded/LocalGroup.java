package dev.perennial.internal.bus.embedded;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Subscription;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;

/**
 * Shares a topic's partitions among the threads of this process. A member gives a partition up only inside its own
 * poll, so none is ever worked on by two at once.
 */
final class LocalGroup<T> {
    private final LocalTopic<T> topic;
    private final List<Member> members = new ArrayList<>();
    private final Map<Integer, Member> holders = new HashMap<>();

    LocalGroup(LocalTopic<T> topic) {
        this.topic = topic;
        topic.onAppend(this::signal);
    }

    synchronized Subscription<T> join() {
        Member member = new Member();
        members.add(member);
        notifyAll();
        return member;
    }

    private synchronized void signal() {
        notifyAll();
    }

    /** Moves the member's share towards every n-th partition. Returns whether it changed. */
    private synchronized boolean rebalance(Member member) {
        boolean changed = false;
        for (int partition = 0; partition < topic.partitions(); partition++) {
            boolean due = !members.isEmpty() && members.get(partition % members.size()) == member;
            if (due && holders.putIfAbsent(partition, member) == null) {
                member.positions.put(partition, topic.committed(partition));
                changed = true;
            } else if (!due && holders.remove(partition, member)) {
                member.positions.remove(partition);
                changed = true;
                notifyAll();
            }
        }
        return changed;
    }

    private synchronized void await(Member member, Duration timeout, boolean wantsMessages) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (!rebalance(member) && !member.woken && !(wantsMessages && member.hasMessages())) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    break;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        member.woken = false;
    }

    private synchronized void wake(Member member) {
        member.woken = true;
        notifyAll();
    }

    private synchronized void leave(Member member) {
        members.remove(member);
        rebalance(member);
        notifyAll();
    }

    private final class Member implements Subscription<T> {
        final Map<Integer, Long> positions = new TreeMap<>();
        boolean woken;
        private int pollCount;

        boolean hasMessages() {
            return positions.entrySet().stream().anyMatch(held -> held.getValue() < topic.end(held.getKey()));
        }

        @Override
        public List<MessageDelivery<T>> poll(Duration timeout, int limit) {
            await(this, timeout, limit > 0);
            List<MessageDelivery<T>> batch = new ArrayList<>();
            List<Integer> partitions = new ArrayList<>(positions.keySet());
            // Each partition goes first in turn, so that a busy one cannot starve the others.
            Collections.rotate(partitions, pollCount++);
            for (int partition : partitions) {
                if (batch.size() < limit) {
                    batch.addAll(topic.read(partition, requireNonNull(positions.get(partition)), limit - batch.size()));
                }
            }
            batch.forEach(delivery -> positions.put(delivery.partition(), delivery.offset() + 1));
            return batch;
        }

        @Override
        public Set<Integer> assignment() {
            return Collections.unmodifiableSet(new TreeSet<>(positions.keySet()));
        }

        @Override
        public void seek(int partition, long offset) {
            positions.replace(partition, Math.max(offset, topic.committed(partition)));
        }

        @Override
        public boolean commit(Map<Integer, Long> nextOffsets) {
            nextOffsets.forEach((partition, next) -> {
                if (positions.containsKey(partition)) {
                    topic.commit(partition, next);
                }
            });
            return positions.keySet().containsAll(nextOffsets.keySet());
        }

        @Override
        public void wakeUp() {
            wake(this);
        }

        @Override
        public void close() {
            leave(this);
        }
    }
}
