package dev.perennial.internal.cli.read;

import static dev.perennial.internal.cli.text.Wording.count;

import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.text.Sheet;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.Status;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial status}. */
@Command(name = "status", description = "Show how the crawl is doing, and what it waits for.")
public final class StatusCommand extends ReadModelCommand {
    private static final int BAR_WIDTH = 30;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    void run(CrawlAccess crawl, Invocation invocation) {
        Status status = crawl.status().read();
        if (json) {
            invocation.out().println(Json.write(status));
            return;
        }
        Sheet sheet = new Sheet(invocation.out());
        printState(sheet, status, invocation.clock().instant());
        printTotals(sheet, status);
        printBudget(sheet, status);
        printLoad(sheet, status);
        printIntervals(sheet, status.intervals());
    }

    private static void printState(Sheet sheet, Status status, Instant now) {
        String reported = status.reported() == null ? "" : ", as of " + Wording.moment(status.reported(), now);
        sheet.line("State", Wording.words(status.state()) + reported);
        Status.Wait wait = status.waiting();
        if (wait != null) {
            String until = wait.until() == null ? "" : " Next work at " + Wording.moment(wait.until(), now) + ".";
            sheet.line("Waiting", wait.explanation() + until);
        }
    }

    private static void printTotals(Sheet sheet, Status status) {
        sheet.line("Sites", count(status.sites()));
        sheet.line(
                "Pages",
                count(status.pages()) + " (" + count(status.unfetched()) + " not yet fetched, " + count(status.due())
                        + " due, " + count(status.inFlight()) + " in flight)");
        if (status.outside() > 0) {
            sheet.line("Kept out", count(status.outside()) + " URLs, by --max-pages");
        }
        sheet.line(
                "Visits",
                count(status.visits())
                        + (status.visits() == 0 ? "" : " (" + Wording.tally(status.visitsByStatus()) + ")"));
        Status.Events events = status.events();
        sheet.line(
                "Changes",
                count(events.fresh()) + " new, " + count(events.changed()) + " changed, " + count(events.gone())
                        + " gone");
        if (status.changeShare() != null) {
            sheet.line(
                    "Revisits",
                    count(status.revisits()) + ", of which " + Wording.percent(status.changeShare())
                            + " found a change");
        }
        sheet.line("Links refused", Wording.tally(status.refused()));
        if (status.urlsExchanged() > 0 && status.visits() > 0) {
            sheet.line(
                    "Exchanged",
                    count(status.urlsExchanged()) + " URLs, "
                            + Wording.number((double) status.urlsExchanged() / status.visits(), RoundingMode.HALF_UP)
                            + " for each page fetched");
        }
    }

    private static void printBudget(Sheet sheet, Status status) {
        Status.Rate rate = status.rate();
        Double budget = rate.budgetPerSecond();
        sheet.line(
                "Fetch rate",
                Wording.rate(rate.fetchesPerSecond())
                        + (budget == null ? ", no budget" : " of a budget of " + Wording.rate(budget)));
        if (rate.leastBudgetPerSecond() != null) {
            sheet.line(
                    "Budget",
                    "too small to visit every page within its longest or fixed interval; "
                            + Wording.rate(rate.leastBudgetPerSecond(), RoundingMode.UP) + " would do");
        }
        sheet.line(
                "New URLs",
                "get " + Wording.percent(status.discovery().share()) + " of the fetches while revisits wait too ("
                        + Wording.words(status.discovery().source()) + "), now "
                        + Wording.rate(rate.firstFetchesPerSecond()));
        Status.Outlooks outlook = status.outlook();
        if (outlook != null) {
            String spent = budget == null ? "revisits" : "budget";
            sheet.line(
                    "Freshness",
                    describe(outlook.current()) + ", estimated, with revisits at "
                            + Wording.rate(outlook.revisitsPerSecond()));
            sheet.line("", describe(outlook.half()) + " with half the " + spent);
            sheet.line("", describe(outlook.twice()) + " with twice the " + spent);
        }
    }

    private static String describe(Status.Outlook outlook) {
        return Wording.percent(outlook.freshness()) + " and a mean age of " + Wording.span(outlook.ageSeconds());
    }

    private static void printLoad(Sheet sheet, Status status) {
        Status.Connections connections = status.connections();
        sheet.line(
                "Connections",
                count((long) Math.ceil(connections.needed())) + " needed, " + count(connections.inUse()) + " of "
                        + count(connections.limit()) + " in use");
        if (status.overloadedSites() > 0) {
            sheet.line(
                    "Overloaded",
                    count(status.overloadedSites()) + " of the sites; see 'perennial sites --state overloaded'");
        }
        Status.Lag lag = status.lag();
        sheet.line(
                "Lag",
                "scheduler " + count(lag.scheduler()) + stage("fetcher", lag.fetcher()) + stage("parser", lag.parser())
                        + stage("estimator", lag.estimator()));
        if (status.deadLetters() > 0) {
            sheet.line("Dead letters", count(status.deadLetters()) + "; see 'perennial dead-letters'");
        }
    }

    private static String stage(String name, @Nullable Long lag) {
        return lag == null ? "" : ", " + name + " " + count(lag);
    }

    private static void printIntervals(Sheet sheet, List<Status.IntervalBin> bins) {
        long most = bins.stream().mapToLong(Status.IntervalBin::pages).max().orElse(1);
        String label = "Intervals";
        for (Status.IntervalBin bin : bins) {
            String bar = "#".repeat((int) Math.ceil((double) BAR_WIDTH * bin.pages() / most));
            sheet.line(
                    label,
                    String.format(
                            Locale.ROOT,
                            "from %-6s %s %s",
                            Wording.span((double) bin.fromSeconds()),
                            bar,
                            count(bin.pages())));
            label = "";
        }
    }
}
