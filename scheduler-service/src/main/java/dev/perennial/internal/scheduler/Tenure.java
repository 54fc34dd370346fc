package dev.perennial.internal.scheduler;

import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.ledger.FencedException;
import dev.perennial.internal.scheduler.ledger.InboxOrigin;
import dev.perennial.internal.scheduler.partition.BadMessageException;
import dev.perennial.internal.scheduler.partition.Limits;
import dev.perennial.internal.scheduler.partition.Partition;
import dev.perennial.internal.scheduler.partition.Placement;
import dev.perennial.internal.scheduler.partition.Steering;
import dev.perennial.internal.store.Outage;
import dev.perennial.internal.store.Store;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process's ownership of one partition: opens it, steps it, and after a failure opens it again. */
final class Tenure {
    private static final Logger LOG = LoggerFactory.getLogger(Tenure.class);
    private static final Duration FENCED_PAUSE = Duration.ofMillis(500);

    private final Store store;
    private final Bus bus;
    private final SchedulerConfig config;
    private final SchedulerCollectionConfig collection;
    private final InstantSource clock;
    private final int number;
    private final Outage outage;
    private @Nullable Partition partition;
    private boolean neverOpened = true;
    private boolean mustSeek;
    private long retryAt;
    // After an unforeseen failure, messages before this offset are taken one at a time to find the one to blame.
    private long suspectUntil;
    private long culprit = -1;
    private String culpritFault = "";

    Tenure(
            Store store,
            Bus bus,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            InstantSource clock,
            int number) {
        this.store = store;
        this.bus = bus;
        this.config = config;
        this.collection = collection;
        this.clock = clock;
        this.number = number;
        outage = new Outage("Scheduler partition " + number);
    }

    int number() {
        return number;
    }

    long nextStep(Limits limits) {
        return partition == null ? retryAt : partition.nextStep(limits);
    }

    /** Messages that come while the partition is closed are dropped, and read again once it is open. */
    void step(List<Delivery<SchedulerMessage>> deliveries, Steering steering) {
        try {
            if (partition != null) {
                feed(partition, deliveries, steering);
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

    List<InheritedLeases.Doubt> takeDoubts() {
        return partition == null ? List.of() : partition.takeDoubts();
    }

    void stop(Limits limits) {
        try {
            if (partition != null) {
                partition.stop(limits);
            }
        } catch (FencedException | UnavailableException e) {
            LOG.info("Partition {} is left at its last checkpoint: {}", number, e.getMessage());
        }
    }

    private void open() {
        InboxOrigin.reconcile(store, bus, number);
        // A later opening in this process comes while its own fetchers may be at work.
        Placement placement =
                new Placement(number, bus.partitions(Topic.INBOX), bus.inProcess(), bus.inProcess() && neverOpened);
        partition = Partition.open(store, bus, config, collection, placement, clock);
        neverOpened = false;
        mustSeek = true;
        LOG.debug("Opened partition {}", number);
    }

    private void feed(Partition open, List<Delivery<SchedulerMessage>> deliveries, Steering steering) {
        int next = 0;
        for (; next < deliveries.size() && deliveries.get(next).offset() < suspectUntil; next++) {
            Delivery<SchedulerMessage> delivery = deliveries.get(next);
            if (delivery.offset() == culprit) {
                open.reject(delivery, culpritFault, steering.limits());
            } else if (!attempt(open, List.of(delivery), steering)) {
                return;
            }
        }
        attempt(open, deliveries.subList(next, deliveries.size()), steering);
    }

    private boolean attempt(Partition open, List<Delivery<SchedulerMessage>> deliveries, Steering steering) {
        try {
            open.step(deliveries, steering);
            return true;
        } catch (BadMessageException e) {
            LOG.error("Partition {} could not take in a message", number, e.getCause());
            suspectUntil =
                    Math.max(suspectUntil, deliveries.get(deliveries.size() - 1).offset() + 1);
            culprit = deliveries.size() == 1 ? deliveries.get(0).offset() : -1;
            culpritFault = String.valueOf(e.getCause());
            discard(Duration.ZERO);
            return false;
        }
    }

    private void discard(Duration pause) {
        partition = null;
        retryAt = clock.millis() + pause.toMillis();
    }
}
