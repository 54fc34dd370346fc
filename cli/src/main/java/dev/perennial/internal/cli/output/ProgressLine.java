package dev.perennial.internal.cli.output;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

/** A live line on a terminal. Anywhere else, plain lines that grow rarer, since a log may be kept for years. */
public final class ProgressLine {
    private static final Duration LIVE_GAP = Duration.ofMillis(200);
    private static final Duration FIRST_GAP = Duration.ofSeconds(5);
    private static final Duration LONGEST_GAP = Duration.ofMinutes(5);

    private final CommandInvocation invocation;
    private final Instant started;
    private Duration nextLiveLine = LIVE_GAP;
    private Duration nextPlainLine = FIRST_GAP;

    public ProgressLine(CommandInvocation invocation) {
        this.invocation = invocation;
        this.started = invocation.clock().instant();
    }

    /** May be called as often as there is news. */
    public void show(Supplier<String> state) {
        Duration elapsed = elapsed();
        if (invocation.terminal()) {
            if (elapsed.compareTo(nextLiveLine) >= 0) {
                invocation.showProgress(HumanFormat.elapsed(elapsed) + " | " + state.get());
                nextLiveLine = elapsed.plus(LIVE_GAP);
            }
        } else if (elapsed.compareTo(nextPlainLine) >= 0) {
            invocation.say(HumanFormat.elapsed(elapsed) + " | " + state.get());
            nextPlainLine = elapsed.plus(Comparators.min(elapsed, LONGEST_GAP));
        }
    }

    private Duration elapsed() {
        return Duration.between(started, invocation.clock().instant());
    }
}
