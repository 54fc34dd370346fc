package dev.perennial.internal.testkit;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs slow starts side by side. */
final class ParallelStarts {
    private ParallelStarts() {}

    static <T> CompletableFuture<T> call(Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try {
                result.complete(task.call());
            } catch (Exception | Error e) {
                result.completeExceptionally(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return result;
    }
}
