package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.admin.status.CrawlTotals;
import dev.perennial.internal.admin.status.RefusalAdvice;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.ProgressLine;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.runtime.CrawlListener;
import java.util.Locale;
import java.util.Map;

/** Prints a crawl's progress, and its summary when it ends. */
final class CrawlPrinter implements CrawlListener {
    private final CommandInvocation invocation;
    private final boolean obeysNofollow;
    private ProgressLine progress;

    CrawlPrinter(CommandInvocation invocation, boolean obeysNofollow) {
        this.obeysNofollow = obeysNofollow;
        this.invocation = invocation;
        progress = new ProgressLine(invocation);
    }

    @Override
    public boolean isWatched() {
        return invocation.terminal();
    }

    @Override
    public void started() {
        progress = new ProgressLine(invocation);
    }

    @Override
    public void progress(CrawlTotals totals) {
        progress.show(() -> String.format(
                Locale.ROOT,
                "%s, %,d queued | %.1f fetches/s | %s%s",
                size(totals),
                totals.total(Totals::getUnfetched) + totals.total(Totals::getDue),
                totals.fetchesPerSecond(),
                events(totals),
                totals.fetchesPerSecond() < 0.5 ? waitReason(totals) : ""));
    }

    @Override
    public void storeUnavailable() {
        progress.show(() -> "waiting for the store");
    }

    /** Having fetched nothing is a failure if {@code --once} came to its end. */
    @Override
    public void ended(Result result) {
        CrawlTotals totals = result.totals();
        if (!result.allSeedsRead()) {
            invocation.complain("stopped before all seeds were read; give them again to go on");
        }
        if (result.complete() && !totals.fetchedAnything()) {
            throw new CommandFailedException("nothing could be fetched" + causes(totals) + lastError(result));
        }
        invocation.say((result.complete() ? "Finished in " : "Stopped after ") + HumanFormat.elapsed(result.elapsed())
                + ". In all: " + size(totals) + ", " + HumanFormat.count(totals.visits(), "visit") + "; "
                + events(totals) + ".");
        list("Visits without content: ", totals.visitsWithoutContent());
        list("Links refused: ", totals.merged(Totals::getRefusedMap));
        explainEnd(totals, result.complete());
        long postponed = totals.total(Totals::getUnfetchedPostponed);
        if (postponed > 0) {
            invocation.say("Postponed, on sites that are paused or keep failing: "
                    + HumanFormat.count(postponed, "page") + lastError(result) + ".");
        }
        if (!result.complete() || postponed > 0) {
            invocation.say("The same command resumes the crawl.");
        }
    }

    /** Says what kept pages out, since a crawl that was cut short ends like any other. */
    private void explainEnd(CrawlTotals totals, boolean complete) {
        Map<String, Long> refused = totals.merged(Totals::getRefusedMap);
        if (!obeysNofollow) {
            refused.remove(RefusalReason.NOFOLLOW.label());
        }
        if (stoppedAtSeeds(totals)) {
            invocation.say((complete ? "The crawl ended early: " : "The crawl went no further: ") + "the links of "
                    + HumanFormat.count(totals.total(Totals::getNofollowSeeds), "seed")
                    + " were not followed, because of nofollow in a robots meta tag or header.");
        }
        RefusalAdvice.of(refused).forEach(invocation::say);
        long held = totals.total(Totals::getHeld);
        long aliases = totals.total(Totals::getAliases);
        if (held + aliases > 0) {
            invocation.say("Set aside: " + HumanFormat.count(held, "URL") + " of kinds that brought nothing new, and "
                    + HumanFormat.count(aliases) + (aliases == 1 ? " alias" : " aliases")
                    + ". 'perennial learned HOST' says why.");
        }
    }

    private boolean stoppedAtSeeds(CrawlTotals totals) {
        return obeysNofollow
                && totals.total(Totals::getNofollowSeeds) > 0
                && totals.merged(Totals::getRefusedMap).containsKey(RefusalReason.NOFOLLOW.label());
    }

    private void list(String title, Map<String, Long> counts) {
        if (!counts.isEmpty()) {
            invocation.say(title + HumanFormat.countsByName(counts) + ".");
        }
    }

    private static String size(CrawlTotals totals) {
        return HumanFormat.count(totals.total(Totals::getPages), "page") + " on "
                + HumanFormat.count(totals.total(Totals::getSites), "site");
    }

    private static String events(CrawlTotals totals) {
        return HumanFormat.count(totals.total(Totals::getNewEvents)) + " new, "
                + HumanFormat.count(totals.total(Totals::getChangedEvents)) + " changed, "
                + HumanFormat.count(totals.total(Totals::getGoneEvents)) + " gone";
    }

    private String waitReason(CrawlTotals totals) {
        return switch (totals.worstWait()) {
            case WAITING_NOTHING_DUE ->
                stoppedAtSeeds(totals)
                        ? " | nothing is due; a seed says nofollow, see --nofollow"
                        : " | nothing is due";
            case WAITING_POLITENESS -> " | waiting out a delay or back-off";
            case WAITING_BUDGET -> " | held by --budget";
            case WAITING_CONNECTIONS -> " | held by --connections";
            case WAITING_PIPELINE -> " | waiting for the parser";
            case WAITING_SITES_POSTPONED -> " | sites are paused or failing";
            case WAITING_FETCHERS -> " | no fetcher answers";
            case WAITING_NOT, UNRECOGNIZED -> "";
        };
    }

    private static String causes(CrawlTotals totals) {
        Map<String, Long> reasons = totals.visitsWithoutContent();
        reasons.putAll(totals.merged(Totals::getRefusedMap));
        return reasons.isEmpty() ? "" : ": " + HumanFormat.countsByName(reasons);
    }

    private static String lastError(Result result) {
        return result.lastFailingSite()
                .get()
                .map(site -> " (" + site.host() + ": " + PrintableText.of(String.valueOf(site.lastError()), 200) + ")")
                .orElse("");
    }
}
