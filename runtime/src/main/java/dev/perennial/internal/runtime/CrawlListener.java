package dev.perennial.internal.runtime;

import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.admin.status.CrawlTotals;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Is told how a crawl is going, on the thread that runs it. */
public interface CrawlListener {
    /**
     * How a run of a crawl ended. The totals cover all of its runs.
     *
     * @param complete whether {@code --once} came to its end
     * @param lastFailingSite reads the site with the latest error, during the call of {@link #ended} only
     */
    record Result(
            Duration elapsed,
            boolean complete,
            boolean allSeedsRead,
            CrawlTotals totals,
            Supplier<Optional<SiteView>> lastFailingSite) {}

    /** Whether a person watches the progress, so that it is worth reading often. */
    boolean isWatched();

    void started();

    void progress(CrawlTotals totals);

    void storeUnavailable();

    void ended(Result result);
}
