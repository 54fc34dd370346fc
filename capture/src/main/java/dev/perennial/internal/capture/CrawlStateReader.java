package dev.perennial.internal.capture;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.HoldReplies;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a capture reads of the crawl that fetches for it.
 *
 * @param attached whether a running cluster does the fetching, by its own settings
 */
record CrawlStateReader(RowStore store, CaptureCollectionConfig collection, Duration fetchTimeout, boolean attached) {
    /** Outlasts a rebalance, and the hold of a capture that was killed. */
    private static final long LEAST_SILENCE_LIMIT_MS = 60_000;

    private static final long LEAST_DOWNLOAD_MS = 2;
    /** A partition may have as little as this part of the budget. */
    private static final int BUDGET_SHARES = 50;

    VersionIndex index() {
        return new VersionIndex(store);
    }

    HoldReplies holdReplies() {
        return new HoldReplies(store);
    }

    SiteDirectory sites() {
        return new SiteDirectory(store);
    }

    boolean hasReportedSince(long moment) {
        return new StatusRows(store).all().stream().anyMatch(status -> status.getReportedMs() > moment);
    }

    /** The time from one request to the next. Empty until a running cluster has told its delay for the host. */
    OptionalDouble slotSeconds(String host, long crawlDelayMs) {
        Optional<SiteStatus> site = sites().get(host);
        if (attached && site.isEmpty()) {
            return OptionalDouble.empty();
        }
        long delay = attached ? site.get().getDelayMs() : collection.delay().toMillis();
        long download =
                Math.max(LEAST_DOWNLOAD_MS, site.map(SiteStatus::getDownloadMs).orElse(0L));
        return OptionalDouble.of(Math.max((Math.max(delay, crawlDelayMs) + download) / 1e3, budgetGapSeconds()));
    }

    /** How long a site may give no answer: enough for a lost lease to run out, and for the budget to allow the next. */
    long silenceLimitMs(SiteStatus site) {
        return LEAST_SILENCE_LIMIT_MS
                + fetchTimeout.toMillis()
                + 2L * CrawlSettings.MAX_REDIRECTS * site.getDelayMs()
                + Math.round(BUDGET_SHARES * 1e3 * budgetGapSeconds());
    }

    private double budgetGapSeconds() {
        double budget = attached
                ? new StatusRows(store).controls().getBudgetPerSecond()
                : collection.budget().orElse(0.0);
        return budget > 0 ? 1 / budget : 0;
    }
}
