package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.fetcher.lease.FetchConfig;
import dev.perennial.internal.fetcher.lease.LeaseRun;
import dev.perennial.internal.fetcher.lease.Reply;
import dev.perennial.internal.fetcher.lease.Request;
import dev.perennial.internal.fetcher.lease.Step;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.List;
import java.util.function.Consumer;

/** A fetcher: the real lease logic against the tiny web. A crash ends all its leases without a word. */
final class FetcherNode {
    private static final FetchConfig CONFIG = new FetchConfig(World.SETTINGS);

    private final World world;
    private Machine machine;

    FetcherNode(World world) {
        this.world = world;
        machine = new Machine(world);
    }

    void take(FetchTask task) {
        drive(new LeaseRun(task, CONFIG, world.random), task.getHost(), machine);
    }

    private void drive(LeaseRun run, String host, Machine process) {
        try {
            while (process == machine) {
                Step step = run.next(process.millis());
                if (step instanceof Step.Report report) {
                    process.sendAll(List.of(new Envelope<>(Topic.FETCH_RESULTS, host, report.result())));
                    continue;
                }
                if (step instanceof Step.Wait wait) {
                    world.timeline.after(wait.untilMs() - process.millis(), () -> drive(run, host, process));
                } else if (step instanceof Step.Send send) {
                    request(send.request(), process, reply -> {
                        run.replied(reply, process.millis());
                        drive(run, host, process);
                    });
                } else {
                    process.sendAll(List.of(Envelope.toOwnerOf(
                            host,
                            SchedulerMessage.newBuilder()
                                    .setReleased(((Step.Release) step).released())
                                    .build())));
                }
                return;
            }
        } catch (Machine.Crash e) {
            machine = process == machine ? new Machine(world) : machine;
        }
    }

    private void request(Request request, Machine process, Consumer<Reply> then) {
        long allowed = Math.min(request.timeoutAtMs(), request.deadlineMs()) - process.millis();
        long needed =
                world.faults.strikes(Faults.Kind.DELAY) ? world.random.nextLong(1_300) : 5 + world.random.nextInt(40);
        long took = Math.min(allowed, needed);
        HttpResponse response =
                world.web.answer(request.url(), request.headers().first("If-None-Match"), world.timeline.now());
        world.guarantees.requested(request.url(), took);
        world.timeline.after(
                took, () -> then.accept(needed > allowed ? new Reply.TimedOut() : new Reply.Answered(response, "")));
    }
}
