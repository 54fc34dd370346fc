package dev.perennial.internal.cli.release;

import static com.google.common.base.Preconditions.checkState;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;

/** A crawl, role or console that runs in this JVM until it is closed. */
final class RunningCommand implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Perennial perennial;
    private final CompletableFuture<Perennial.Result> result;

    RunningCommand(Perennial perennial, List<String> args) {
        this.perennial = perennial;
        result = perennial.start(args.toArray());
    }

    /** Waits for a condition, and gives up at once if the command ends. */
    ConditionFactory waiting(String what) {
        return await(what)
                .atMost(PATIENCE)
                .pollInSameThread()
                .failFast(() -> checkState(!result.isDone(), "ended early: %s", perennial.err()));
    }

    HttpEndpoint console() {
        return announced("The console is at");
    }

    HttpEndpoint monitor() {
        return announced("Health and metrics are at");
    }

    private HttpEndpoint announced(String words) {
        Pattern line = Pattern.compile(words + " (http://[\\d.:]+)/");
        waiting(words).until(() -> line.matcher(perennial.err()).find());
        return new HttpEndpoint(line.matcher(perennial.err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    @Override
    public void close() {
        perennial.stop();
        Perennial.Result ended =
                result.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
        checkState(ended.status() == 0, "ended with %s: %s", ended.status(), ended.err());
    }
}
