package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.fetcher.lease.LeaseRun;
import dev.perennial.internal.fetcher.lease.Reply;
import dev.perennial.internal.fetcher.lease.Request;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.fetcher.lease.Step;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Does what one {@link LeaseRun} asks for, in virtual time. */
public final class VirtualLease {
    /** The fetcher that has the lease. */
    public interface Fetcher extends Outlet {
        /** By its own clock. */
        long millis();

        void request(Request request, Consumer<Reply> then);

        /** Runs one step of the lease, unless the fetcher has died. */
        default void execute(Runnable step) {
            step.run();
        }
    }

    private final LeaseRun run;
    private final String host;
    private final Timeline timeline;
    private final Fetcher fetcher;

    public VirtualLease(
            FetchTask task, RequestRules requestRules, RandomGenerator random, Timeline timeline, Fetcher fetcher) {
        run = new LeaseRun(task, requestRules, random);
        host = task.getHost();
        this.timeline = timeline;
        this.fetcher = fetcher;
    }

    /** Called once from outside. The lease then runs on by itself until its release. */
    public void proceed() {
        fetcher.execute(this::step);
    }

    private void step() {
        Step step = run.next(fetcher.millis());
        if (step instanceof Step.Report report) {
            fetcher.sendAll(List.of(new Envelope<>(Topic.FETCH_RESULTS, host, report.result())));
            proceed();
        } else if (step instanceof Step.Wait wait) {
            timeline.after(wait.untilMs() - fetcher.millis(), this::proceed);
        } else if (step instanceof Step.Send send) {
            fetcher.request(send.request(), reply -> {
                run.replied(reply, fetcher.millis());
                proceed();
            });
        } else {
            SchedulerMessage release = SchedulerMessage.newBuilder()
                    .setReleased(((Step.Release) step).released())
                    .build();
            fetcher.sendAll(List.of(Envelope.toOwnerOf(host, release)));
        }
    }
}
