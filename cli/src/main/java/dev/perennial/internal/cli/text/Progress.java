package dev.perennial.internal.cli.crawl;

import com.google.common.collect.Comparators;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Waiting;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** A live line on a terminal. Anywhere else, plain lines that grow rarer, since a log may be kept for years. */
public final class Progress {
    private static final Duration FIRST_GAP = Duration.ofSeconds(5);
    private static final Duration LONGEST_GAP = Duration.ofMinutes(5);

    private final Invocation invocation;
    private Duration nextPlainLine = FIRST_GAP;

    public Progress(Invocation invocation) {
        this.invocation = invocation;
    }

    void show(Duration elapsed, Figures figures) {
        double rate = figures.reports().stream()
                .mapToDouble(PartitionStatus::getFetchesPerSecond)
                .sum();
        long queued = figures.total(Totals::getUnfetched) + figures.total(Totals::getDue);
        show(
                elapsed,
                String.format(
                        Locale.ROOT,
                        "%s, %,d queued | %.1f fetches/s | %s%s",
                        figures.size(),
                        queued,
                        rate,
                        figures.events(),
                        rate < 0.5 ? holdUp(figures.reports()) : ""));
    }

    void showUnavailable(Duration elapsed) {
        show(elapsed, "waiting for the store");
    }

    public void show(Duration elapsed, String state) {
        String line = Words.span(elapsed) + " | " + state;
        if (invocation.terminal()) {
            invocation.showProgress(line);
        } else if (elapsed.compareTo(nextPlainLine) >= 0) {
            invocation.say(line);
            nextPlainLine = elapsed.plus(Comparators.min(elapsed, LONGEST_GAP));
        }
    }

    /** Reasons are numbered from the harmless to the worrying, and the worst is shown. */
    private String holdUp(List<PartitionStatus> reports) {
        Waiting worst = reports.stream()
                .map(PartitionStatus::getWaiting)
                .max(Comparator.naturalOrder())
                .orElse(Waiting.WAITING_NOT);
        return switch (worst) {
            case WAITING_NOTHING_DUE -> " | nothing is due";
            case WAITING_POLITENESS -> " | waiting out a delay or back-off";
            case WAITING_BUDGET -> " | held by --budget";
            case WAITING_CONNECTIONS -> " | held by --connections";
            case WAITING_PIPELINE -> " | waiting for the parser";
            case WAITING_SITES_POSTPONED -> " | sites are paused or failing";
            case WAITING_FETCHERS -> " | no fetcher answers";
            case WAITING_NOT, UNRECOGNIZED -> "";
        };
    }
}
