package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.fetcher.lease.AddressLimiter;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import dev.perennial.internal.fetcher.lease.LeaseRun;
import dev.perennial.internal.fetcher.lease.LeaseStep;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Does what one {@link LeaseRun} asks for, in virtual time. */
public final class VirtualLease {
    /** The fetcher that has the lease. */
    public interface Fetcher extends MessageSender {
        /** By its own clock. */
        long millis();

        void request(FetchRequest request, Consumer<FetchReply> then);

        /** Empty where every host has an address of its own. */
        default Optional<AddressLimiter> limiter() {
            return Optional.empty();
        }

        /** Asked only if there is a limiter. */
        default InetAddress addressOf(String host) {
            return InetAddress.getLoopbackAddress();
        }

        /** Runs one step of the lease, unless the fetcher has died. */
        default void execute(Runnable step) {
            step.run();
        }
    }

    private final LeaseRun run;
    private final String host;
    private final VirtualClock virtualClock;
    private final Fetcher fetcher;

    /** Rises with each step, so that only the first of a timer and a wake ends a wait. */
    private long steps;

    private boolean waiting;

    public VirtualLease(
            FetchTask task,
            RequestRules requestRules,
            RandomGenerator random,
            VirtualClock virtualClock,
            Fetcher fetcher) {
        run = new LeaseRun(
                task,
                requestRules,
                fetcher.limiter()
                        .map(limiter -> limiter.permitFor(() -> virtualClock.after(0, this::wake)))
                        .orElse(null),
                random);
        host = task.getHost();
        this.virtualClock = virtualClock;
        this.fetcher = fetcher;
    }

    /** Called once from outside. The lease then runs on by itself until its release. */
    public void proceed() {
        fetcher.execute(this::step);
    }

    private void wake() {
        if (waiting) {
            proceed();
        }
    }

    private void step() {
        long current = ++steps;
        waiting = false;
        LeaseStep step = run.next(fetcher.millis());
        if (step instanceof LeaseStep.Report report) {
            fetcher.sendAll(List.of(new MessageEnvelope<>(Topic.FETCH_RESULTS, host, report.result())));
            proceed();
        } else if (step instanceof LeaseStep.Wait wait) {
            waiting = true;
            virtualClock.after(wait.untilMs() - fetcher.millis(), () -> {
                if (steps == current) {
                    proceed();
                }
            });
        } else if (step instanceof LeaseStep.LookUp) {
            run.replied(new FetchReply.Resolved(List.of(fetcher.addressOf(host))), fetcher.millis());
            proceed();
        } else if (step instanceof LeaseStep.Send send) {
            fetcher.request(send.request(), reply -> {
                run.replied(reply, fetcher.millis());
                proceed();
            });
        } else {
            SchedulerMessage release = SchedulerMessage.newBuilder()
                    .setReleased(((LeaseStep.Release) step).released())
                    .build();
            fetcher.sendAll(List.of(MessageEnvelope.toOwnerOf(host, release)));
        }
    }
}
