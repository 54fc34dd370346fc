package dev.perennial.internal.runtime;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Holds the roles of one process, notices when one of them ends, and stops them in the reverse order of their start. */
public final class RoleSupervisor implements AutoCloseable {
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final CompletableFuture<Void> end = new CompletableFuture<>();

    /** Takes over Ctrl-C and SIGTERM, and counts {@code --for} from now. */
    public RoleSupervisor(ProcessContext context) {
        var unused = context.stopSignal().get().thenRun(() -> {
            context.say("Stopping. A second Ctrl-C quits at once, and loses nothing but the requests in hand.");
            end.complete(null);
        });
        context.settings()
                .get(RuntimeSettings.FOR)
                .ifPresent(time -> end.completeOnTimeout(null, time.toMillis(), TimeUnit.MILLISECONDS));
    }

    public void add(String name, RunningRole role) {
        CompletableFuture<Void> outcome = role.stopped().handle((none, thrown) -> {
            if (thrown != null) {
                RuntimeException failure = failureOf(
                        name,
                        thrown instanceof CompletionException wrapper ? requireNonNull(wrapper.getCause()) : thrown);
                fail(failure);
                throw failure;
            }
            fail(new CommandFailedException("the " + name + " stopped"));
            return null;
        });
        stops.push(() -> {
            role.close();
            if (outcome.isCompletedExceptionally()) {
                outcome.join();
            }
        });
    }

    /** Waits until it is time to stop, and throws if that is because of a failure. */
    public void awaitEnd() {
        end.join();
    }

    /** The same for a limited time. Returns false if it is not yet time to stop. */
    public boolean awaitEnd(Duration limit) {
        try {
            Uninterruptibles.getUninterruptibly(end, limit);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        }
    }

    void fail(Throwable cause) {
        end.completeExceptionally(cause);
    }

    /** Throws if a role fails while it stops, but only after stopping the others. */
    @Override
    public void close() {
        end.complete(null);
        Runnable next = stops.poll();
        if (next != null) {
            try {
                next.run();
            } finally {
                close();
            }
        }
    }

    private static RuntimeException failureOf(String name, Throwable cause) {
        if (cause instanceof InputException input) {
            return input;
        }
        String reason = cause instanceof UnavailableException ? cause.getMessage() : cause.toString();
        return new CommandFailedException("the " + name + " failed: " + reason, cause);
    }
}
