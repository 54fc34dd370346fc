package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.text.Sheet;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.Page;
import dev.perennial.internal.console.read.PageVisit;
import dev.perennial.internal.console.read.SearchStanding;
import dev.perennial.internal.console.read.Versions;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.proto.ChangeKind;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial why}. */
@Command(name = "why", description = "Explain when a page will be visited next, or why it will not.")
public final class WhyCommand extends ReadModelCommand {
    private static final int RECENT_VISITS = 50;

    @Parameters(paramLabel = "URL", description = "The page.")
    private String url;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.WHY;
    }

    @Override
    void run(CrawlAccess crawl, Invocation invocation) {
        Page page = crawl.pages().explain(url);
        if (json) {
            invocation.out().println(Json.write(page));
            return;
        }
        Instant now = invocation.clock().instant();
        Sheet sheet = new Sheet(invocation.out());
        boolean redirected = !page.url().equals(crawl.pages().canonical(url));
        sheet.line("URL", page.url() + (redirected ? ", which redirects to the URL given" : ""));
        sheet.line("Title", page.title());
        sheet.line("State", Wording.words(page.state()));
        if (page.discovered() != null && page.role() != null) {
            sheet.line(
                    "Discovered",
                    Wording.moment(page.discovered(), now) + " as a " + Wording.words(page.role()) + " at depth "
                            + page.depth());
        }
        if (page.weight() != null && page.weight() != 1) {
            sheet.line("Weight", Wording.number(page.weight(), RoundingMode.HALF_UP));
        }
        if (page.importance() != null) {
            sheet.line("Importance", describe(page.importance()));
        }
        PageVisit last = page.lastVisit();
        if (last != null) {
            sheet.line("History", history(crawl.versions().list(page.url(), true, Optional.empty(), RECENT_VISITS)));
            sheet.line("Last visit", Wording.moment(last.time(), now) + ": " + Wording.words(last.status()));
        }
        if (page.changesPerDay() != null && page.changesPerDay() > 0) {
            sheet.line("Change rate", "about once in " + Wording.span(86_400 / page.changesPerDay()));
        }
        Page.Yield finds = page.finds();
        if (finds != null) {
            sheet.line(
                    "Yield",
                    "a new page about once in " + Wording.span(86_400 / finds.newPagesPerDay()) + "; "
                            + Wording.percent(finds.ownShare()) + " of them count as its own");
        }
        if (page.nextVisit() != null) {
            sheet.line("Next visit", Wording.moment(page.nextVisit(), now));
        }
        sheet.line("Why", page.explanation());
        if (page.search() != null) {
            search(sheet, page.search());
        }
    }

    private static void search(Sheet sheet, SearchStanding search) {
        sheet.line(
                "Search",
                "weight " + Wording.number(search.weight(), RoundingMode.HALF_UP) + ". " + search.explanation());
        if (!search.terms().isEmpty()) {
            sheet.line(
                    "Found for",
                    search.terms().stream()
                            .map(term -> term.word() + " (rank " + term.rank() + ")")
                            .collect(Collectors.joining(", ")));
        }
    }

    private static String describe(Page.Importance importance) {
        List<String> scores = new ArrayList<>();
        if (importance.backlinks() != null && importance.pagerank() != null) {
            scores.add("backlinks " + importance.backlinks());
            scores.add("PageRank " + Wording.number(importance.pagerank(), RoundingMode.HALF_UP));
        }
        if (importance.onTopic() != null) {
            scores.add(importance.onTopic() ? "on the topic" : "off the topic");
        }
        return importance.factor() + " (" + String.join(", ", scores) + ")";
    }

    private static String history(Versions.Listing listing) {
        List<PageVisit> visits = listing.visits();
        if (visits.size() < 2) {
            return "one visit";
        }
        long changes = visits.stream()
                .filter(visit -> visit.change() == ChangeKind.CHANGE_KIND_CHANGED)
                .count();
        Duration span = Duration.between(
                visits.get(visits.size() - 1).time(), visits.get(0).time());
        return changes + " of " + (listing.cursor() == null ? "its " : "the last ") + visits.size()
                + " visits found a change, over " + Wording.span(span.toMillis() / 1e3);
    }
}
