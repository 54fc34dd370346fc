package dev.perennial.internal.fetcher;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.fetcher.http.BodyMemory;
import dev.perennial.internal.fetcher.http.HttpFetcher;
import dev.perennial.internal.fetcher.lease.AddressLimiter;
import dev.perennial.internal.fetcher.lease.LeaseRules;
import dev.perennial.internal.fetcher.lease.LeaseRun;
import dev.perennial.internal.proto.FetchTask;
import io.vertx.core.Context;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The leases of one event loop. Its methods may be called from any thread. */
final class FetchLoop {
    private final Context context;
    private final HttpFetcher http;

    private final Optional<AddressLimiter> limiter;
    private final BodyMemory memory;
    private final MessageBus bus;
    private final SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());
    private final Set<LeaseDriver> leases = new HashSet<>();

    FetchLoop(HttpFetcher http, Optional<AddressLimiter> limiter, BodyMemory memory, MessageBus bus) {
        this.context = http.context();
        this.http = http;

        this.limiter = limiter;
        this.memory = memory;
        this.bus = bus;
    }

    void run(FetchTask task, LeaseRules rules, Runnable whenOver) {
        context.runOnContext(ignored -> {
            LeaseDriver lease = new LeaseDriver(
                    task,
                    permit -> new LeaseRun(task, rules, permit, random.split()),
                    limiter,
                    http,
                    memory.open(),
                    bus);
            leases.add(lease);
            lease.start().onComplete(over -> {
                leases.remove(lease);
                whenOver.run();
            });
        });
    }

    void forEachLease(Consumer<LeaseDriver> action) {
        context.runOnContext(ignored -> List.copyOf(leases).forEach(action));
    }
}
