package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.text.HumanFormat;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;

/** What a crawl says when it ends. The figures cover all of its runs. */
final class CrawlSummaryPrinter {
    private static final int SITES_SEARCHED = 1000;

    private final RowStore store;
    private final CommandInvocation invocation;

    CrawlSummaryPrinter(RowStore store, CommandInvocation invocation) {
        this.store = store;
        this.invocation = invocation;
    }

    /** @param complete whether {@code --once} came to its end, in which case having fetched nothing is a failure */
    void print(Duration elapsed, boolean complete) {
        CrawlTotals totals = new CrawlTotals(new StatusRows(store).all());
        if (complete && !totals.fetchedAnything()) {
            throw new CommandFailedException("nothing could be fetched" + cause(totals));
        }
        invocation.say((complete ? "Finished in " : "Stopped after ") + HumanFormat.elapsed(elapsed) + ". In all: "
                + totals.size() + ", " + HumanFormat.count(totals.visits(), "visit") + "; " + totals.events() + ".");
        list("Visits without content: ", totals.otherVisits());
        list("Links refused: ", totals.byName(Totals::getRefusedMap));
        long postponed = totals.total(Totals::getUnfetchedPostponed);
        if (postponed > 0) {
            invocation.say("Postponed, on sites that are paused or keep failing: "
                    + HumanFormat.count(postponed, "page") + lastError() + ".");
        }
        if (!complete || postponed > 0) {
            invocation.say("The same command resumes the crawl.");
        }
    }

    private void list(String title, Map<String, Long> counts) {
        if (!counts.isEmpty()) {
            invocation.say(title + HumanFormat.tally(counts) + ".");
        }
    }

    private String cause(CrawlTotals totals) {
        Map<String, Long> reasons = totals.otherVisits();
        reasons.putAll(totals.byName(Totals::getRefusedMap));
        return (reasons.isEmpty() ? "" : ": " + HumanFormat.tally(reasons)) + lastError();
    }

    private String lastError() {
        return new SiteDirectory(store)
                .list("", SITES_SEARCHED).stream()
                        .filter(site -> !site.getLastError().isEmpty())
                        .max(Comparator.comparingLong(SiteStatus::getLastErrorMs))
                        .map(site -> " (" + site.getHost() + ": " + PrintableText.of(site.getLastError(), 200) + ")")
                        .orElse("");
    }
}
