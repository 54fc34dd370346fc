package dev.perennial.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RoleSupervisorTest {
    private final List<String> closed = new ArrayList<>();
    private final RoleSupervisor supervisor = new RoleSupervisor(
            new ProcessContext(Settings.DEFAULTS, InstantSource.system(), CompletableFuture::new, notice -> {}));

    @Test
    void aRoleThatDiesFailsTheCommand() {
        add("parser", CompletableFuture.failedFuture(new IllegalStateException("broken")), () -> {});
        assertThatThrownBy(supervisor::awaitEnd)
                .cause()
                .isInstanceOf(CommandFailedException.class)
                .hasMessageContainingAll("the parser failed", "broken");
    }

    @Test
    void rolesStopInReverseEvenIfOneCannot() {
        add("scheduler", new CompletableFuture<>(), () -> {});
        CompletableFuture<Void> fetcher = new CompletableFuture<>();
        add("fetcher", fetcher, () -> fetcher.completeExceptionally(new UnavailableException("stuck")));
        assertThatThrownBy(supervisor::close).cause().hasMessage("the fetcher failed: stuck");
        assertThat(closed).containsExactly("fetcher", "scheduler");
    }

    private void add(String name, CompletableFuture<Void> stopped, Runnable onClose) {
        supervisor.add(name, new RunningRole() {
            @Override
            public CompletableFuture<Void> stopped() {
                return stopped;
            }

            @Override
            public void close() {
                closed.add(name);
                onClose.run();
            }
        });
    }
}
