package dev.perennial.internal.fetcher;

import com.google.common.util.concurrent.RateLimiter;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.fetcher.http.BodyMemory;
import dev.perennial.internal.fetcher.http.HttpFetcher;
import dev.perennial.internal.fetcher.http.HttpTransfer;
import dev.perennial.internal.fetcher.lease.AddressLimiter;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.LeaseRun;
import dev.perennial.internal.fetcher.lease.LeaseStep;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Does what one {@link LeaseRun} asks for. Used on one event loop. */
final class LeaseDriver {
    private static final Logger LOG = LoggerFactory.getLogger(LeaseDriver.class);

    // An outage ends thousands of leases at once, and one line says it all.
    private static final RateLimiter OUTAGE_WARNINGS = RateLimiter.create(0.1);

    // Work on more than this could hold up the event loop, and goes to a worker thread.
    private static final int LARGE_BODY = 128 << 10;
    private static final int LARGE_RULES = 8 << 10;

    private final FetchTask task;
    private final LeaseRun run;
    private final AddressLimiter.@Nullable Permit permit;
    private final Context context;
    private final HttpFetcher http;
    private final BodyMemory.Account memory;
    private final MessageBus bus;
    private final InstantSource clock;
    private final boolean largeRules;
    private final Promise<Void> ended = Promise.promise();

    private Future<Void> acknowledged = Future.succeededFuture();
    private long unacknowledgedBytes;
    private @Nullable HttpTransfer transfer;
    private long timer = -1;
    private boolean woken;
    private volatile boolean stopping;

    LeaseDriver(
            FetchTask task,
            Function<AddressLimiter.@Nullable Permit, LeaseRun> runWith,
            Optional<AddressLimiter> limiter,
            HttpFetcher http,
            BodyMemory.Account memory,
            MessageBus bus) {
        this.task = task;
        this.context = http.context();
        this.permit = limiter.map(addresses -> addresses.permitFor(this::wake)).orElse(null);
        this.run = runWith.apply(permit);
        this.clock = http.clock();
        this.http = http;
        this.memory = memory;
        this.bus = bus;
        this.largeRules = task.getRobotsList().stream().anyMatch(rules -> rules.getSerializedSize() > LARGE_RULES);
    }

    /** The result completes when the lease is over, whether or not it could be released. */
    Future<Void> start() {
        advance();
        return ended.future();
    }

    /** Ends the lease after the request that is out. */
    void stop() {
        stopping = true;
        if (context.owner().cancelTimer(timer)) {
            advance();
        }
    }

    void abort() {
        if (transfer != null) {
            transfer.abort();
        }
    }

    /** The wake may come between the decision to wait and the setting of the timer. */
    private void wake() {
        context.runOnContext(ignored -> {
            if (context.owner().cancelTimer(timer)) {
                advance();
            } else {
                woken = true;
            }
        });
    }

    private void advance() {
        compute(largeRules, this::next);
    }

    private LeaseStep next() {
        if (stopping) {
            run.stop();
        }
        return run.next(clock.millis());
    }

    private void replied(FetchReply reply) {
        long now = clock.millis();
        transfer = null;
        // A small robots.txt may be a large one, compressed.
        boolean large = reply instanceof FetchReply.Answered answer
                && (answer.response().payload().size() > LARGE_BODY
                        || (task.getRobotsJobsCount() > 0 && answer.response().status() / 100 == 2));
        compute(large || largeRules, () -> {
            run.replied(reply, now);
            return next();
        });
    }

    /** Each step is a task of its own, so that a run of pages that need no request does not deepen the stack. */
    private void compute(boolean onWorker, Supplier<LeaseStep> decision) {
        if (onWorker) {
            carryOut(context.executeBlocking(decision::get, false));
        } else {
            context.runOnContext(ignored -> carryOut(Future.future(step -> step.complete(decision.get()))));
        }
    }

    private void carryOut(Future<LeaseStep> decided) {
        decided.map(step -> {
                    perform(step);
                    return step;
                })
                .onFailure(this::giveUp);
    }

    private void perform(LeaseStep step) {
        if (step instanceof LeaseStep.Report report) {
            report(report.result());
            return;
        }
        memory.release();
        if (step instanceof LeaseStep.Send send) {
            transfer = http.start(send.request(), memory, this::replied);
        } else if (step instanceof LeaseStep.LookUp lookUp) {
            transfer = http.lookUp(lookUp.request(), memory, this::replied);
        } else if (step instanceof LeaseStep.Wait wait) {
            long waitMs = stopping || woken ? 1 : Math.max(1, wait.untilMs() - clock.millis());
            woken = false;
            timer = context.owner().setTimer(waitMs, id -> advance());
        } else if (step instanceof LeaseStep.Release release) {
            SchedulerMessage message = SchedulerMessage.newBuilder()
                    .setReleased(release.released())
                    .build();
            acknowledged
                    .compose(all -> send(MessageEnvelope.toOwnerOf(task.getHost(), message)))
                    .onSuccess(sent -> ended.tryComplete())
                    .onFailure(this::giveUp);
        }
    }

    /** Small results may be on their way while the next page is fetched. Larger ones hold the lease back. */
    private void report(FetchResult result) {
        int size = result.getSerializedSize();
        unacknowledgedBytes += size;
        Future<Void> sent = send(new MessageEnvelope<>(Topic.FETCH_RESULTS, task.getHost(), result))
                .onSuccess(ignored -> unacknowledgedBytes -= size)
                .onFailure(failure -> stop());
        acknowledged = acknowledged.compose(earlier -> sent);
        if (memory.isWithinAllowance(unacknowledgedBytes)) {
            advance();
        } else {
            acknowledged.onSuccess(all -> advance()).onFailure(this::giveUp);
        }
    }

    private Future<Void> send(MessageEnvelope<?> envelope) {
        return Future.fromCompletionStage(bus.send(envelope), context);
    }

    /** Without a release the lease runs out, and the scheduler plans its pages again. */
    private void giveUp(Throwable cause) {
        String host = PrintableText.of(task.getHost());
        Throwable reason = cause instanceof CompletionException && cause.getCause() != null ? cause.getCause() : cause;
        if (reason instanceof UnavailableException) {
            LOG.atLevel(OUTAGE_WARNINGS.tryAcquire() ? Level.WARN : Level.DEBUG)
                    .log("The lease on {} is left to run out: {}", host, reason.getMessage());
        } else {
            LOG.error("The lease on {} failed, and is left to run out", host, reason);
        }
        if (permit != null) {
            permit.release();
        }
        memory.release();
        ended.tryComplete();
    }
}
