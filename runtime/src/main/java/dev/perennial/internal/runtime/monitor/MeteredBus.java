package dev.perennial.internal.runtime.monitor;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Counts what passes a bus, and takes each consumer's polls as its heartbeat. So the roles know nothing of monitoring. */
final class MeteredBus implements MessageBus {
    private final MessageBus bus;
    private final ProcessCounters counters;
    private final HealthState health;

    MeteredBus(MessageBus bus, ProcessCounters counters, HealthState health) {
        this.bus = bus;
        this.counters = counters;
        this.health = health;
    }

    @Override
    public CompletableFuture<Void> send(MessageEnvelope<?> envelope) {
        counters.sending(envelope);
        CompletableFuture<Void> sent = bus.send(envelope);
        var unused = sent.whenComplete((none, failure) -> {
            if (failure != null) {
                counters.sendFailures.increment();
            }
        });
        return sent;
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        envelopes.forEach(counters::sending);
        try {
            bus.sendAll(envelopes);
        } catch (RuntimeException e) {
            counters.sendFailures.increment();
            throw e;
        }
    }

    @Override
    public <T> Subscription<T> subscribe(Topic<T> topic) {
        return new Member<>(bus.subscribe(topic), counters.of(topic), health.watch("a consumer of " + topic));
    }

    @Override
    public int partitions(Topic<?> topic) {
        return bus.partitions(topic);
    }

    @Override
    public Optional<String> identity(Topic<?> topic) {
        return bus.identity(topic);
    }

    @Override
    public boolean inProcess() {
        return bus.inProcess();
    }

    @Override
    public <T> List<MessageDelivery<T>> read(Topic<T> topic, int partition, long offset, int limit) {
        return bus.read(topic, partition, offset, limit);
    }

    @Override
    public <T> boolean readSince(Topic<T> topic, long timeMs, Consumer<T> reader) {
        return bus.readSince(topic, timeMs, reader);
    }

    @Override
    public int consumers(Topic<?> topic) {
        return bus.consumers(topic);
    }

    @Override
    public <T> void replace(Topic<T> topic, long offset, T message) {
        bus.replace(topic, offset, message);
    }

    @Override
    public long endOffset(Topic<?> topic, int partition) {
        return bus.endOffset(topic, partition);
    }

    @Override
    public long lag(Topic<?> topic) {
        return bus.lag(topic);
    }

    @Override
    public void close() {
        bus.close();
    }

    private static final class Member<T> implements Subscription<T> {
        private final Subscription<T> subscription;
        private final ProcessCounters.Traffic traffic;
        private final HealthState.Heartbeat heartbeat;
        private int partitions;

        Member(Subscription<T> subscription, ProcessCounters.Traffic traffic, HealthState.Heartbeat heartbeat) {
            this.subscription = subscription;
            this.traffic = traffic;
            this.heartbeat = heartbeat;
        }

        @Override
        public List<MessageDelivery<T>> poll(Duration timeout, int limit) {
            heartbeat.beat();
            List<MessageDelivery<T>> batch = subscription.poll(timeout, limit);
            traffic.received().add(batch.size());
            hold(subscription.assignment().size());
            return batch;
        }

        private void hold(int count) {
            traffic.partitions().add(count - partitions);
            partitions = count;
        }

        @Override
        public Set<Integer> assignment() {
            return subscription.assignment();
        }

        @Override
        public void seek(int partition, long offset) {
            subscription.seek(partition, offset);
        }

        @Override
        public boolean commit(Map<Integer, Long> nextOffsets) {
            return subscription.commit(nextOffsets);
        }

        @Override
        public void wakeUp() {
            subscription.wakeUp();
        }

        @Override
        public void close() {
            hold(0);
            heartbeat.close();
            subscription.close();
        }
    }
}
