package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.proto.StandingOrBuilder;
import dev.perennial.internal.proto.TopicClue;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.RankingHooks;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The only writer of a URL's rank state ({@link Standing}), which it keeps in step with the priority queues and with
 * the page's record.
 */
public final class UrlRankWriter implements RankingHooks {
    private final KnownUrls knownUrls;
    private final UrlPriorityQueues priorityQueues;
    private final ScoreTaskQueues scoreTasks;
    private final UrlPriority urlPriority;

    public UrlRankWriter(
            KnownUrls knownUrls,
            UrlPriorityQueues priorityQueues,
            ScoreTaskQueues scoreTasks,
            UrlPriority urlPriority) {
        this.knownUrls = knownUrls;
        this.priorityQueues = priorityQueues;
        this.scoreTasks = scoreTasks;
        this.urlPriority = urlPriority;
    }

    @Override
    public boolean mustWaitForRank(Link link) {
        return urlPriority.ranks() && link.getRole() != PageRole.PAGE_ROLE_SEED;
    }

    @Override
    public KnownUrl enqueueByRank(LoadedSite site, Link link, KnownUrl row, PageState page) {
        return update(site, link.getUrl(), row.toBuilder().setFiled(page).build(), rankState -> {
            applyLink(rankState, link);
            rankState.setPlace(initialPlace());
        });
    }

    /** Whether the site's next queued record has yet to be ranked, because it dates from before the present order. */
    boolean hasUnrankedFirst(LoadedSite site) {
        if (!urlPriority.ranks() || !site.has(SiteQueue.NEW)) {
            return false;
        }
        PageState page = site.peek(SiteQueue.NEW);
        return page.getRankedAs() != urlPriority.code() && page.getRole() != PageRole.PAGE_ROLE_SEED;
    }

    /** Whether a waiting URL has yet to be checked against the page limit, because it dates from before the limit. */
    boolean predatesPageLimit(KnownUrl row) {
        return urlPriority.hasPageLimit() && !row.getStanding().getMember();
    }

    /** Makes a page wait like a new one. Its record must have left its queue. */
    void requeueByRank(LoadedSite site, KnownUrl row, PageState page) {
        update(
                site,
                page.getUrl(),
                row.toBuilder()
                        .setFiled(page)
                        .setLatestFromGeneration(page.getGeneration())
                        .build(),
                rankState -> rankState.setPlace(initialPlace()).clearMember());
    }

    @Override
    public KnownUrl onLinkOffered(LoadedSite site, Link link, KnownUrl row) {
        if (!urlPriority.ranks() || row.getRemoved()) {
            return row;
        }
        boolean shallower = link.getDepth() < row.getDepth();
        Standing.Builder noted = row.getStanding().toBuilder();
        applyLink(noted, link);
        if (!shallower && noted.build().equals(row.getStanding())) {
            return row;
        }
        KnownUrl.Builder nearer = row.toBuilder().setDepth(Math.min(row.getDepth(), link.getDepth()));
        if (KnownUrls.isUnscheduled(row)) {
            nearer.getFiledBuilder().setDepth(nearer.getDepth());
        }
        return update(site, link.getUrl(), nearer.build(), rankState -> applyLink(rankState, link));
    }

    @Override
    public KnownUrl onScheduled(LoadedSite site, String url, KnownUrl row) {
        return row.getStanding().getPlace() != Place.PLACE_SCHEDULED
                ? update(
                        site,
                        url,
                        row,
                        rankState -> rankState.setPlace(Place.PLACE_SCHEDULED).clearImportance())
                : row;
    }

    @Override
    public KnownUrl onPageRemoved(LoadedSite site, String url, KnownUrl row) {
        return row.hasStanding()
                ? update(
                        site,
                        url,
                        row,
                        rankState -> rankState
                                .setPlace(Place.PLACE_SCHEDULED)
                                .clearMember()
                                .clearImportance())
                : row;
    }

    @Override
    public void onSiteRemoved(LoadedSite site) {
        priorityQueues.removeSite(site);
    }

    @Override
    public PageState onVisited(LoadedSite site, PageState before, PageState after) {
        boolean livenessChanged = urlPriority.hasPageLimit() && isDead(before) != isDead(after);
        return livenessChanged || after.getRankedAs() != urlPriority.code()
                ? syncWithRecord(
                        site, after, knownUrls.get(site, after.getUrl()).orElse(null))
                : after;
    }

    @Override
    public List<PageState> rerankOutdated(LoadedSite site, List<PageState> pages) {
        List<String> outdated = pages.stream()
                .filter(page -> page.getRankedAs() != urlPriority.code())
                .map(PageState::getUrl)
                .toList();
        if (outdated.isEmpty()) {
            return pages;
        }
        Map<String, KnownUrl> rows = knownUrls.getAll(site, outdated);
        return pages.stream()
                .map(page ->
                        rows.containsKey(page.getUrl()) ? syncWithRecord(site, page, rows.get(page.getUrl())) : page)
                .toList();
    }

    /** Ends a URL's wait, and returns its record. */
    PageState release(LoadedSite site, String url, KnownUrl row) {
        int importance = urlPriority.importance(row.getStanding());
        PageState page = row.getFiled().toBuilder()
                .setImportance(importance)
                .setRankedAs(urlPriority.code())
                .setTopicReach(row.getStanding().getClue().getReach())
                .build();
        update(
                site,
                url,
                row.toBuilder().setFiled(page).build(),
                rankState -> rankState
                        .setPlace(Place.PLACE_SCHEDULED)
                        .setMember(urlPriority.hasPageLimit())
                        .setImportance(importance));
        return page;
    }

    /** Stores a row with an edit to its rank state, and all that follows from that. */
    KnownUrl update(LoadedSite site, String url, KnownUrl row, Consumer<Standing.Builder> edit) {
        Standing.Builder rankState = row.getStanding().toBuilder();
        edit.accept(rankState);
        rankState.setLevel(urlPriority.level(rankState, row.getDepth()));
        if (!rankState.getQueued()
                && !row.getRemoved()
                && (urlPriority.needsRedistribution(rankState) || needsReweighing(rankState))) {
            rankState.setQueued(true);
            scoreTasks.add(url);
        }
        KnownUrl updated = row.toBuilder().setStanding(rankState).build();
        priorityQueues.move(site, url, row.getStanding(), updated.getStanding());
        site.levels()
                .setHeadStart(Math.max(
                        0,
                        urlPriority.siteLevelBonus(site.pages(), site.counts().getUnfetched())));
        knownUrls.put(site, url, updated);
        return updated;
    }

    boolean needsReweighing(StandingOrBuilder rankState) {
        return rankState.getPlace() == Place.PLACE_SCHEDULED
                && urlPriority.importance(rankState) != rankState.getImportance();
    }

    private PageState syncWithRecord(LoadedSite site, PageState page, @Nullable KnownUrl row) {
        if (row == null) {
            return page;
        }
        int importance = urlPriority.importance(row.getStanding());
        update(
                site,
                page.getUrl(),
                row,
                rankState -> rankState
                        .setMember(urlPriority.hasPageLimit())
                        .setSeed(rankState.getSeed() || page.getRole() == PageRole.PAGE_ROLE_SEED)
                        .setDead(urlPriority.hasPageLimit() && isDead(page))
                        .setImportance(importance));
        return page.toBuilder()
                .setImportance(importance)
                .setRankedAs(urlPriority.code())
                .build();
    }

    private Place initialPlace() {
        return urlPriority.hasPageLimit() ? Place.PLACE_OUTSIDE : Place.PLACE_WAITING;
    }

    private void applyLink(Standing.Builder rankState, Link link) {
        if (link.getRole() == PageRole.PAGE_ROLE_SEED) {
            rankState
                    .setSeed(true)
                    .setMember(urlPriority.hasPageLimit() && rankState.getPlace() != Place.PLACE_OUTSIDE);
        }
        if (link.hasClue()) {
            TopicClue.Builder clue = rankState.getClueBuilder();
            clue.setNamed(clue.getNamed() || link.getClue().getNamed())
                    .setReach(Math.max(clue.getReach(), link.getClue().getReach()));
        }
    }

    private static boolean isDead(PageState page) {
        return !PartitionTotals.isUnfetched(page) && page.getPresence() != Presence.PRESENCE_LIVE;
    }
}
