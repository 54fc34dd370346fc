package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;

/** Passes on what has happened to sites, once for each however often it was changed. */
final class Settlement {
    private final Sites sites;
    private final Census census;
    private final Agenda agenda;
    private final Reporter reporter;

    Settlement(Sites sites, Census census, Agenda agenda, Reporter reporter) {
        this.sites = sites;
        this.census = census;
        this.agenda = agenda;
        this.reporter = reporter;
    }

    /** Must come before the totals or the agenda are read. */
    void settle(long now) {
        for (Site site : sites.takeUnsettled()) {
            census.settle(site, now);
            agenda.place(site, now);
            reporter.changed(site);
        }
    }
}
