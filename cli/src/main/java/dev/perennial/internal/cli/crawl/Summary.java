package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.CommandFailedException;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;

/** What a crawl says when it ends. The figures cover all of its runs. */
final class Summary {
    private static final int SITES_SEARCHED = 1000;

    private final Store store;
    private final Invocation invocation;

    Summary(Store store, Invocation invocation) {
        this.store = store;
        this.invocation = invocation;
    }

    /** @param complete whether {@code --once} came to its end, in which case having fetched nothing is a failure */
    void print(Duration elapsed, boolean complete) {
        Figures figures = new Figures(new Statuses(store).all());
        if (complete && !figures.fetchedAnything()) {
            throw new CommandFailedException("nothing could be fetched" + cause(figures));
        }
        invocation.say((complete ? "Finished in " : "Stopped after ") + Wording.elapsed(elapsed) + ". In all: "
                + figures.size() + ", " + Wording.count(figures.visits(), "visit") + "; " + figures.events() + ".");
        list("Visits without content: ", figures.otherVisits());
        list("Links refused: ", figures.byName(Totals::getRefusedMap));
        long postponed = figures.total(Totals::getUnfetchedPostponed);
        if (postponed > 0) {
            invocation.say("Postponed, on sites that are paused or keep failing: " + Wording.count(postponed, "page")
                    + lastError() + ".");
        }
        if (!complete || postponed > 0) {
            invocation.say("The same command resumes the crawl.");
        }
    }

    private void list(String title, Map<String, Long> counts) {
        if (!counts.isEmpty()) {
            invocation.say(title + Wording.tally(counts) + ".");
        }
    }

    private String cause(Figures figures) {
        Map<String, Long> reasons = figures.otherVisits();
        reasons.putAll(figures.byName(Totals::getRefusedMap));
        return (reasons.isEmpty() ? "" : ": " + Wording.tally(reasons)) + lastError();
    }

    private String lastError() {
        return new SiteDirectory(store)
                .list("", SITES_SEARCHED).stream()
                        .filter(site -> !site.getLastError().isEmpty())
                        .max(Comparator.comparingLong(SiteStatus::getLastErrorMs))
                        .map(site -> " (" + site.getHost() + ": " + Printable.of(site.getLastError(), 200) + ")")
                        .orElse("");
    }
}
