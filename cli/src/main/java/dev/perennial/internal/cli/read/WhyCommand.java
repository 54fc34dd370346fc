package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.PageView;
import dev.perennial.internal.admin.page.PageVisit;
import dev.perennial.internal.admin.page.SearchRankView;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.LabelledLines;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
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
public final class WhyCommand extends CollectionScopedCommand {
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
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        PageView page = crawl.pages().explain(url);
        if (json) {
            invocation.out().println(JsonOutput.write(page));
            return;
        }
        Instant now = invocation.clock().instant();
        LabelledLines lines = new LabelledLines(invocation.out());
        boolean redirected = !page.url().equals(crawl.pages().canonical(url));
        lines.line("URL", page.url() + (redirected ? ", which redirects to the URL given" : ""));
        lines.line("Title", page.title());
        if (!page.collections().isEmpty() && !page.collections().equals(List.of(CrawlCollection.DEFAULT_NAME))) {
            lines.line("Collections", String.join(", ", page.collections()));
        }
        lines.line("State", HumanFormat.words(page.state()));
        if (page.discovered() != null && page.role() != null) {
            lines.line(
                    "Discovered",
                    HumanFormat.timeAndDistance(page.discovered(), now) + " as a " + HumanFormat.words(page.role())
                            + " at depth " + page.depth());
        }
        if (page.weight() != null && page.weight() != 1) {
            lines.line("Weight", HumanFormat.number(page.weight(), RoundingMode.HALF_UP));
        }
        if (page.importance() != null) {
            lines.line("Importance", describe(page.importance()));
        }
        PageVisit last = page.lastVisit();
        if (last != null) {
            lines.line("History", history(crawl.versions().list(page.url(), true, Optional.empty(), RECENT_VISITS)));
            lines.line(
                    "Last visit",
                    HumanFormat.timeAndDistance(last.time(), now) + ": " + HumanFormat.words(last.status()));
        }
        if (page.changesPerDay() != null && page.changesPerDay() > 0) {
            lines.line("Change rate", "about once in " + HumanFormat.span(86_400 / page.changesPerDay()));
        }
        PageView.Yield finds = page.finds();
        if (finds != null) {
            lines.line(
                    "Yield",
                    "a new page about once in " + HumanFormat.span(86_400 / finds.newPagesPerDay()) + "; "
                            + HumanFormat.percent(finds.ownShare()) + " of them count as its own");
        }
        if (page.nextVisit() != null) {
            lines.line("Next visit", HumanFormat.timeAndDistance(page.nextVisit(), now));
        }
        lines.line("Why", page.explanation());
        if (page.robots() != null) {
            lines.line(
                    "To see it",
                    "perennial cat " + page.robots().url() + " --at "
                            + Timestamps.text(page.robots().time()));
        }
        if (page.state().isSetAside()) {
            lines.line("To overrule", "perennial overrule URL");
        }
        if (page.aliases() != null) {
            page.aliases().forEach(alias -> lines.line("Alias", alias));
        }
        if (page.search() != null) {
            search(lines, page.search());
        }
    }

    private static void search(LabelledLines lines, SearchRankView search) {
        lines.line(
                "Search",
                "weight " + HumanFormat.number(search.weight(), RoundingMode.HALF_UP) + ". " + search.explanation());
        if (!search.terms().isEmpty()) {
            lines.line(
                    "Found for",
                    search.terms().stream()
                            .map(term -> term.word() + " (rank " + term.rank() + ")")
                            .collect(Collectors.joining(", ")));
        }
    }

    private static String describe(PageView.Importance importance) {
        List<String> scores = new ArrayList<>();
        if (importance.backlinks() != null && importance.pagerank() != null) {
            scores.add("backlinks " + importance.backlinks());
            scores.add("PageRank " + HumanFormat.number(importance.pagerank(), RoundingMode.HALF_UP));
        }
        if (importance.onTopic() != null) {
            scores.add(importance.onTopic() ? "on the topic" : "off the topic");
        }
        return importance.factor() + " (" + String.join(", ", scores) + ")";
    }

    private static String history(VersionQueries.Listing listing) {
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
                + " visits found a change, over " + HumanFormat.span(span.toMillis() / 1e3);
    }
}
