package dev.perennial.internal.scheduler;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.FencedException;
import dev.perennial.internal.scheduler.checkpoint.InboxIdentity;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.partition.BadMessageException;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.scheduler.partition.PartitionPlacement;
import dev.perennial.internal.scheduler.partition.PartitionScheduler;
import dev.perennial.internal.scheduler.partition.StepInputs;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowStore;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process's ownership of one partition: opens it, steps it, and after a failure opens it again. */
final class PartitionOwner {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionOwner.class);
    private static final Duration FENCED_PAUSE = Duration.ofMillis(500);

    private final RowStore store;
    private final MessageBus bus;
    private final SchedulerConfig config;
    private final CollectionSource collections;
    private final InstantSource clock;
    private final int number;
    private final OutageReporter outage;
    private @Nullable PartitionScheduler partition;
    private boolean neverOpened = true;
    private boolean mustSeek;
    private long retryAt;
    // After an unforeseen failure, messages before this offset are taken one at a time to find the one that fails.
    private long stepSinglyUntil;
    private long badOffset = -1;
    private String badMessageError = "";

    PartitionOwner(
            RowStore store,
            MessageBus bus,
            SchedulerConfig config,
            CollectionSource collections,
            InstantSource clock,
            int number) {
        this.store = store;
        this.bus = bus;
        this.config = config;
        this.collections = collections;
        this.clock = clock;
        this.number = number;
        outage = new OutageReporter("Scheduler partition " + number);
    }

    int number() {
        return number;
    }

    long nextStep(PartitionLimits limits) {
        return partition == null ? retryAt : partition.nextStep(limits);
    }

    /** Messages that come while the partition is closed are dropped, and read again once it is open. */
    void step(List<MessageDelivery<SchedulerMessage>> deliveries, StepInputs inputs) {
        try {
            if (partition != null) {
                deliver(partition, deliveries, inputs);
                outage.ended();
            } else if (clock.millis() >= retryAt) {
                open();
            }
        } catch (FencedException e) {
            LOG.info("Partition {} was opened by another scheduler", number);
            // The pause lets the consumer group say who the rightful owner is.
            discard(FENCED_PAUSE);
        } catch (UnavailableException e) {
            discard(outage.failed(e));
        }
    }

    /** Where the inbox must be read from, once after each opening. */
    OptionalLong takeSeek() {
        boolean wanted = mustSeek;
        mustSeek = false;
        return wanted ? committedOffset() : OptionalLong.empty();
    }

    OptionalLong committedOffset() {
        return partition == null ? OptionalLong.empty() : OptionalLong.of(partition.committedOffset());
    }

    List<InheritedLeases.UnconfirmedLease> takeUnconfirmedLeases() {
        return partition == null ? List.of() : partition.takeUnconfirmedLeases();
    }

    void stop(PartitionLimits limits) {
        try {
            if (partition != null) {
                partition.stop(limits);
            }
        } catch (FencedException | UnavailableException e) {
            LOG.info("Partition {} is left at its last checkpoint: {}", number, e.getMessage());
        }
    }

    private void open() {
        InboxIdentity.reconcile(store, bus, number);
        // A later opening in this process comes while its own fetchers may be at work.
        PartitionPlacement placement = new PartitionPlacement(
                number, bus.partitions(Topic.INBOX), bus.inProcess(), bus.inProcess() && neverOpened);
        partition = PartitionScheduler.open(store, bus, config, collections, placement, clock);
        neverOpened = false;
        mustSeek = true;
        LOG.debug("Opened partition {}", number);
    }

    private void deliver(
            PartitionScheduler open, List<MessageDelivery<SchedulerMessage>> deliveries, StepInputs inputs) {
        int next = 0;
        for (; next < deliveries.size() && deliveries.get(next).offset() < stepSinglyUntil; next++) {
            MessageDelivery<SchedulerMessage> delivery = deliveries.get(next);
            if (delivery.offset() == badOffset) {
                open.reject(delivery, badMessageError, inputs.limits());
            } else if (!tryStep(open, List.of(delivery), inputs)) {
                return;
            }
        }
        tryStep(open, deliveries.subList(next, deliveries.size()), inputs);
    }

    private boolean tryStep(
            PartitionScheduler open, List<MessageDelivery<SchedulerMessage>> deliveries, StepInputs inputs) {
        try {
            open.step(deliveries, inputs);
            return true;
        } catch (BadMessageException e) {
            LOG.error("Partition {} could not handle a message", number, e.getCause());
            stepSinglyUntil = Math.max(
                    stepSinglyUntil, deliveries.get(deliveries.size() - 1).offset() + 1);
            badOffset = deliveries.size() == 1 ? deliveries.get(0).offset() : -1;
            badMessageError = String.valueOf(e.getCause());
            discard(Duration.ZERO);
            return false;
        }
    }

    private void discard(Duration pause) {
        partition = null;
        retryAt = clock.millis() + pause.toMillis();
    }
}
