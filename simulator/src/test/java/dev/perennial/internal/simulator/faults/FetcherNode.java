package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.lease.Reply;
import dev.perennial.internal.fetcher.lease.Request;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.simulator.crawl.VirtualLease;
import java.util.List;
import java.util.function.Consumer;

/** A fetcher: the real lease logic against the tiny web. A crash ends all its leases without a word. */
final class FetcherNode {
    private static final RequestRules REQUEST_RULES =
            FetcherCollectionConfig.from(World.SETTINGS).requestRules(FetcherConfig.from(World.SETTINGS));

    private final World world;
    private Life life;

    FetcherNode(World world) {
        this.world = world;
        life = new Life();
    }

    void take(FetchTask task) {
        new VirtualLease(task, REQUEST_RULES, world.random, world.timeline, life).proceed();
    }

    /** The process from its start to its crash. */
    private final class Life implements VirtualLease.Fetcher {
        private final Machine machine = new Machine(world);

        @Override
        public long millis() {
            return machine.millis();
        }

        @Override
        public void sendAll(List<? extends Envelope<?>> envelopes) {
            machine.sendAll(envelopes);
        }

        @Override
        public void execute(Runnable step) {
            try {
                if (life == this) {
                    step.run();
                }
            } catch (Machine.Crash e) {
                // While this step was frozen, another may have crashed first.
                life = life == this ? new Life() : life;
            }
        }

        @Override
        public void request(Request request, Consumer<Reply> then) {
            long allowed = Math.min(request.timeoutAtMs(), request.deadlineMs()) - millis();
            long needed = world.faults.strikes(Faults.Kind.DELAY)
                    ? world.random.nextLong(1_300)
                    : 5 + world.random.nextInt(40);
            long took = Math.min(allowed, needed);
            HttpResponse response =
                    world.web.answer(request.url(), request.headers().first("If-None-Match"), world.timeline.now());
            world.guarantees.requested(request.url(), took);
            world.timeline.after(
                    took,
                    () -> then.accept(needed > allowed ? new Reply.TimedOut() : new Reply.Answered(response, "")));
        }
    }
}
