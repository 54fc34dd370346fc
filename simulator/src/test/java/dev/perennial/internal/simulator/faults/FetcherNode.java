package dev.perennial.internal.simulator.faults;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.net.AddressLimitConfig;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.lease.AddressLimiter;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.simulator.crawl.VirtualLease;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A fetcher: the real lease logic against the tiny web. A crash ends all its leases without releasing them. */
final class FetcherNode {
    private static final RequestRules REQUEST_RULES =
            FetcherCollectionConfig.from(DurableWorld.SETTINGS).requestRules(FetcherConfig.from(DurableWorld.SETTINGS));

    private final DurableWorld world;
    private Incarnation incarnation;

    FetcherNode(DurableWorld world) {
        this.world = world;
        incarnation = new Incarnation();
    }

    void take(FetchTask task) {
        new VirtualLease(task, REQUEST_RULES, world.random, world.virtualClock, incarnation).proceed();
    }

    /** The process from its start to its crash. */
    private final class Incarnation implements VirtualLease.Fetcher {
        private final FaultyProcess process = new FaultyProcess(world);
        private final AddressLimiter limiter = new AddressLimiter(AddressLimitConfig.from(DurableWorld.SETTINGS));

        @Override
        public Optional<AddressLimiter> limiter() {
            return Optional.of(limiter);
        }

        @Override
        public InetAddress addressOf(String host) {
            return InetAddresses.forString(TinyWeb.addressOf(host));
        }

        @Override
        public long millis() {
            return process.millis();
        }

        @Override
        public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
            process.sendAll(envelopes);
        }

        @Override
        public void execute(Runnable step) {
            try {
                if (incarnation == this) {
                    step.run();
                }
            } catch (FaultyProcess.Crash e) {
                world.guarantees.fetcherCrashed(this);
                // While this step was frozen, another may have crashed first.
                incarnation = incarnation == this ? new Incarnation() : incarnation;
            }
        }

        @Override
        public void request(FetchRequest request, Consumer<FetchReply> then) {
            long allowed = Math.min(request.timeoutAtMs(), request.deadlineMs()) - millis();
            long needed = world.faults.occurs(FaultInjector.Kind.DELAY)
                    ? world.random.nextLong(1_300)
                    : 5 + world.random.nextInt(40);
            long took = Math.min(allowed, needed);
            HttpResponse response =
                    world.web.answer(request.url(), request.headers().first("If-None-Match"), world.virtualClock.now());
            world.guarantees.requested(request.url(), took, this);
            world.virtualClock.after(
                    took,
                    () -> then.accept(
                            needed > allowed ? new FetchReply.TimedOut() : new FetchReply.Answered(response, "")));
        }
    }
}
