package dev.perennial.internal.cli.read;

import static dev.perennial.internal.cli.output.HumanFormat.count;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.status.CrawlStatus;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.LabelledLines;
import dev.perennial.internal.core.format.JsonOutput;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial status}. */
@Command(name = "status", description = "Show how the crawl is doing, and what it waits for.")
public final class StatusCommand extends CollectionScopedCommand {
    private static final int BAR_WIDTH = 30;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        CrawlStatus status = crawl.status().read();
        if (json) {
            invocation.out().println(JsonOutput.write(status));
            return;
        }
        LabelledLines lines = new LabelledLines(invocation.out());
        printState(lines, status, invocation.clock().instant());
        printTotals(lines, status);
        printBudget(lines, status);
        printLoad(lines, status);
        printIntervals(lines, status.intervals());
    }

    private static void printState(LabelledLines lines, CrawlStatus status, Instant now) {
        String reported =
                status.reported() == null ? "" : ", as of " + HumanFormat.timeAndDistance(status.reported(), now);
        lines.line("State", HumanFormat.words(status.state()) + reported);
        CrawlStatus.Wait wait = status.waiting();
        if (wait != null) {
            String until =
                    wait.until() == null ? "" : " Next work at " + HumanFormat.timeAndDistance(wait.until(), now) + ".";
            lines.line("Waiting", wait.explanation() + until);
        }
    }

    private static void printTotals(LabelledLines lines, CrawlStatus status) {
        lines.line("Sites", count(status.sites()));
        lines.line(
                "Pages",
                count(status.pages()) + " (" + count(status.unfetched()) + " not yet fetched, " + count(status.due())
                        + " due, " + count(status.inFlight()) + " in flight)");
        if (status.outside() > 0) {
            lines.line("Kept out", count(status.outside()) + " URLs, by --max-pages");
        }
        lines.line(
                "Visits",
                count(status.visits())
                        + (status.visits() == 0 ? "" : " (" + HumanFormat.countsByName(status.visitsByStatus()) + ")"));
        CrawlStatus.Events events = status.events();
        lines.line(
                "Changes",
                count(events.fresh()) + " new, " + count(events.changed()) + " changed, " + count(events.gone())
                        + " gone");
        if (status.changeShare() != null) {
            lines.line(
                    "Revisits",
                    count(status.revisits()) + ", of which " + HumanFormat.percent(status.changeShare())
                            + " found a change");
        }
        lines.line("Links refused", HumanFormat.countsByName(status.refused()));
        if (status.urlsExchanged() > 0 && status.visits() > 0) {
            lines.line(
                    "Exchanged",
                    count(status.urlsExchanged()) + " URLs, "
                            + HumanFormat.number(
                                    (double) status.urlsExchanged() / status.visits(), RoundingMode.HALF_UP)
                            + " for each page fetched");
        }
    }

    private static void printBudget(LabelledLines lines, CrawlStatus status) {
        CrawlStatus.Rate rate = status.rate();
        Double budget = rate.budgetPerSecond();
        lines.line(
                "Fetch rate",
                HumanFormat.rate(rate.fetchesPerSecond())
                        + (budget == null ? ", no budget" : " of a budget of " + HumanFormat.rate(budget)));
        if (rate.leastBudgetPerSecond() != null) {
            lines.line(
                    "Budget",
                    "too small to visit every page within its longest or fixed interval; "
                            + HumanFormat.rate(rate.leastBudgetPerSecond(), RoundingMode.UP) + " would do");
        }
        lines.line(
                "New URLs",
                "get " + HumanFormat.percent(status.discovery().share()) + " of the fetches while revisits wait too ("
                        + HumanFormat.words(status.discovery().source()) + "), now "
                        + HumanFormat.rate(rate.firstFetchesPerSecond()));
        CrawlStatus.Outlooks outlook = status.outlook();
        if (outlook != null) {
            String spent = budget == null ? "revisits" : "budget";
            lines.line(
                    "Freshness",
                    describe(outlook.current()) + ", estimated, with revisits at "
                            + HumanFormat.rate(outlook.revisitsPerSecond()));
            lines.line("", describe(outlook.half()) + " with half the " + spent);
            lines.line("", describe(outlook.twice()) + " with twice the " + spent);
        }
    }

    private static String describe(CrawlStatus.Outlook outlook) {
        return HumanFormat.percent(outlook.freshness()) + " and a mean age of "
                + HumanFormat.span(outlook.ageSeconds());
    }

    private static void printLoad(LabelledLines lines, CrawlStatus status) {
        CrawlStatus.Connections connections = status.connections();
        lines.line(
                "Connections",
                count((long) Math.ceil(connections.needed())) + " needed, " + count(connections.inUse()) + " of "
                        + count(connections.limit()) + " in use");
        if (status.overloadedSites() > 0) {
            lines.line(
                    "Overloaded",
                    count(status.overloadedSites()) + " of the sites; see 'perennial sites --state overloaded'");
        }
        CrawlStatus.Lag lag = status.lag();
        lines.line(
                "Lag",
                "scheduler " + count(lag.scheduler()) + stage("fetcher", lag.fetcher()) + stage("parser", lag.parser())
                        + stage("estimator", lag.estimator()));
        if (status.deadLetters() > 0) {
            lines.line("Dead letters", count(status.deadLetters()) + "; see 'perennial dead-letters'");
        }
    }

    private static String stage(String name, @Nullable Long lag) {
        return lag == null ? "" : ", " + name + " " + count(lag);
    }

    private static void printIntervals(LabelledLines lines, List<CrawlStatus.IntervalBin> bins) {
        long most =
                bins.stream().mapToLong(CrawlStatus.IntervalBin::pages).max().orElse(1);
        String label = "Intervals";
        for (CrawlStatus.IntervalBin bin : bins) {
            String bar = "#".repeat((int) Math.ceil((double) BAR_WIDTH * bin.pages() / most));
            lines.line(
                    label,
                    String.format(
                            Locale.ROOT,
                            "from %-6s %s %s",
                            HumanFormat.span((double) bin.fromSeconds()),
                            bar,
                            count(bin.pages())));
            label = "";
        }
    }
}
