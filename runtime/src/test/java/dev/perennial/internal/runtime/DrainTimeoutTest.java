package dev.perennial.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class DrainTimeoutTest {
    private static final Duration LONG = Duration.ofMinutes(5);

    private final CompletableFuture<Void> stop = new CompletableFuture<>();

    @Test
    void givesUpOnWorkThatOutlastsTheStop() {
        CompletableFuture<Void> server = new CompletableFuture<Void>().completeOnTimeout(null, 1, TimeUnit.MINUTES);

        DrainTimeout.within(Duration.ofMillis(1), stop, () -> {
            stop.complete(null);
            server.join();
        });

        assertThat(server.complete(null)).as("still waiting").isTrue();
    }

    @Test
    void forgivesAnOutageOnlyAfterTheStopAndNothingElse() {
        Runnable outage = () -> {
            throw new UnavailableException("away");
        };
        Runnable bug = () -> {
            throw new IllegalStateException("broken");
        };

        assertThatThrownBy(() -> DrainTimeout.within(LONG, stop, outage)).hasRootCauseMessage("away");
        stop.complete(null);
        DrainTimeout.within(LONG, stop, outage);
        assertThatThrownBy(() -> DrainTimeout.within(LONG, stop, bug)).hasRootCauseMessage("broken");
    }
}
