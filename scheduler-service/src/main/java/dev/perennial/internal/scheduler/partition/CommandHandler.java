package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.scheduler.page.PageEdits;
import dev.perennial.internal.scheduler.site.Origins;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import dev.perennial.internal.store.views.Statuses;
import java.time.Instant;

/** Carries out the operator's commands. */
final class CommandHandler {
    private final Statuses statuses;
    private final Sites sites;
    private final Pacing pacing;
    private final Origins origins;
    private final PageEdits edits;
    private int budgetChanges;

    CommandHandler(Statuses statuses, Sites sites, Pacing pacing, Origins origins, PageEdits edits) {
        this.statuses = statuses;
        this.sites = sites;
        this.pacing = pacing;
        this.origins = origins;
        this.edits = edits;
    }

    void obey(Command command, Price price, long now) {
        switch (command.getAction()) {
            case ACTION_SET_BUDGET ->
                statuses.setControls(
                        statuses.controls().toBuilder()
                                .setBudgetPerSecond(command.getBudgetPerSecond())
                                .build(),
                        // Two changes in one step must not get the same version.
                        Instant.ofEpochMilli(now).plusNanos(1_000L * (budgetChanges++ % 1_000)));
            // These hold for a site that is discovered later, too.
            case ACTION_PAUSE_SITE -> sites.get(command.getHost()).state().setPaused(true);
            case ACTION_REMOVE_SITE -> edits.removeSite(sites.get(command.getHost()));
            default -> sites.find(command.getHost()).ifPresent(site -> obey(site, command, price, now));
        }
    }

    private void obey(Site site, Command command, Price price, long now) {
        switch (command.getAction()) {
            case ACTION_REFETCH_PAGE -> edits.refetch(site, command.getUrl(), now);
            case ACTION_REWEIGH_PAGE ->
                edits.amend(
                        site,
                        command.getUrl(),
                        page -> page.toBuilder().setWeight(command.getWeight()).build(),
                        price,
                        now);
            case ACTION_REMOVE_PAGE -> edits.remove(site, command.getUrl());
            default -> {
                site.state().setPaused(false).setRemoved(false);
                pacing.forgive(site);
                origins.forgive(site);
            }
        }
    }
}
