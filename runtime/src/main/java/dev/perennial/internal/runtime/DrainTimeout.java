package dev.perennial.internal.runtime;

import com.google.common.base.Throwables;
import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds the stop of a cluster's process. With its servers away, each step of a drain waits out a timeout of its own and
 * achieves nothing. Giving up is as safe as being killed, so it is no failure.
 */
final class DrainTimeout {
    private static final Logger LOG = LoggerFactory.getLogger(DrainTimeout.class);

    private DrainTimeout() {}

    /** Runs the work, and waits for it no longer than {@code limit} after {@code stop}. */
    static void within(Duration limit, CompletableFuture<Void> stop, Runnable work) {
        CompletableFuture<Boolean> finished = CompletableFuture.supplyAsync(
                () -> {
                    work.run();
                    return true;
                },
                task -> {
                    Thread thread = new Thread(task, "lifecycle");
                    thread.setDaemon(true);
                    thread.start();
                });
        var unused = stop.thenRun(() -> finished.completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS));
        try {
            if (!finished.join()) {
                giveUp("it took more than " + limit.toSeconds() + " s");
            }
        } catch (CompletionException e) {
            giveUp(Throwables.getCausalChain(e).stream()
                    .filter(cause -> stop.isDone() && cause instanceof UnavailableException)
                    .findFirst()
                    .orElseThrow(() -> e)
                    .getMessage());
        }
    }

    private static void giveUp(@Nullable String reason) {
        LOG.warn("The drain was cut short, and its work is left to the next process: {}", reason);
    }
}
