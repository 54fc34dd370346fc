package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.site.Site;

/** Passes on what has happened to sites, once for each however often it was changed. */
final class Settlement {
    private final Parts parts;
    private final Reporter reporter;

    Settlement(Parts parts, Reporter reporter) {
        this.parts = parts;
        this.reporter = reporter;
    }

    /** Must come before the totals or the agenda are read. */
    void settle(long now) {
        for (Site site : parts.sites.takeUnsettled()) {
            parts.census.settle(site, now);
            parts.agenda.place(site, now);
            reporter.changed(site);
        }
    }
}
