package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.noise.NoiseMarks;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.scheduler.page.PageEditor;
import dev.perennial.internal.scheduler.page.PurgeHandler;
import dev.perennial.internal.scheduler.page.UrlScreen;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Instant;

/** Carries out the operator's commands. */
final class CommandHandler {
    private final StatusRows statusRows;
    private final SiteCache sites;
    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final PageEditor editor;
    private final PurgeHandler purges;
    private final UrlScreen screen;
    private int budgetChanges;

    CommandHandler(
            StatusRows statusRows,
            SiteCache sites,
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            PageEditor editor,
            UrlScreen screen,
            PurgeHandler purges) {
        this.screen = screen;
        this.statusRows = statusRows;
        this.sites = sites;
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.editor = editor;
        this.purges = purges;
    }

    void execute(Command command, CollectionPrices prices, long now) {
        switch (command.getAction()) {
            case ACTION_SET_BUDGET ->
                statusRows.setControls(
                        statusRows.controls().toBuilder()
                                .setBudgetPerSecond(command.getBudgetPerSecond())
                                .build(),
                        // Two changes in one step must not get the same version.
                        Instant.ofEpochMilli(now).plusNanos(1_000L * (budgetChanges++ % 1_000)));
            // These hold for a site that is discovered later, too.
            case ACTION_PAUSE_SITE -> sites.get(command.getHost()).state().setPaused(true);
            case ACTION_REMOVE_SITE -> editor.removeSite(sites.get(command.getHost()));
            case ACTION_PURGE_PAGE -> purges.removePage(sites.get(command.getHost()), command.getUrl());
            case ACTION_CONFIRM_PURGE -> purges.confirm(sites.get(command.getHost()), command.getPurge());
            default -> sites.find(command.getHost()).ifPresent(site -> execute(site, command, prices, now));
        }
    }

    private void execute(LoadedSite site, Command command, CollectionPrices prices, long now) {
        switch (command.getAction()) {
            case ACTION_REFETCH_PAGE -> editor.refetch(site, command.getUrl(), now);
            case ACTION_REWEIGH_PAGE ->
                editor.amend(
                        site,
                        command.getUrl(),
                        page -> page.toBuilder()
                                .setWeight(command.getWeight())
                                .clearWeightByRule()
                                .build(),
                        prices,
                        now);
            case ACTION_MARK_NOISE ->
                editor.amend(
                        site, command.getUrl(), page -> NoiseMarks.mark(page, command.getPlacesList()), prices, now);
            case ACTION_OVERRULE -> screen.overrule(site, command);
            case ACTION_REMOVE_PAGE -> editor.remove(site, command.getUrl());
            default -> {
                site.state().setPaused(false).setRemoved(false);
                politeness.clearBackoff(site);
                robotsCache.clearBackoff(site);
            }
        }
    }
}
