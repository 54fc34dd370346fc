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
import dev.perennial.internal.scheduler.page.PageRankHooks;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The only writer of a URL's {@link Standing}, which it keeps in step with the ladders and with the page's record. */
public final class UrlRankWriter implements PageRankHooks {
    private final KnownUrls known;
    private final UrlPriorityQueues priorityQueues;
    private final ScoreTaskQueues scoreTasks;
    private final UrlPriority urlPriority;

    public UrlRankWriter(
            KnownUrls known, UrlPriorityQueues priorityQueues, ScoreTaskQueues scoreTasks, UrlPriority urlPriority) {
        this.known = known;
        this.priorityQueues = priorityQueues;
        this.scoreTasks = scoreTasks;
        this.urlPriority = urlPriority;
    }

    @Override
    public boolean mustWait(Link link) {
        return urlPriority.ranks() && link.getRole() != PageRole.PAGE_ROLE_SEED;
    }

    @Override
    public KnownUrl putInLine(LoadedSite site, Link link, KnownUrl row, PageState page) {
        return update(site, link.getUrl(), row.toBuilder().setFiled(page).build(), standing -> {
            note(standing, link);
            standing.setPlace(firstPlace());
        });
    }

    /** Whether the site's next queued record has yet to stand in line, because it dates from before the present order. */
    boolean jumpsTheLine(LoadedSite site) {
        if (!urlPriority.ranks() || !site.has(SiteQueue.NEW)) {
            return false;
        }
        PageState page = site.peek(SiteQueue.NEW);
        return page.getRankedAs() != urlPriority.code() && page.getRole() != PageRole.PAGE_ROLE_SEED;
    }

    /** Whether a waiting URL has yet to earn its place, because it dates from before the limit. */
    boolean lacksAPlace(KnownUrl row) {
        return urlPriority.isCapped() && !row.getStanding().getMember();
    }

    /** Makes a page wait like a new one. Its record must have left its queue. */
    void putBackInLine(LoadedSite site, KnownUrl row, PageState page) {
        update(
                site,
                page.getUrl(),
                row.toBuilder()
                        .setFiled(page)
                        .setLatestFromGeneration(page.getGeneration())
                        .build(),
                standing -> standing.setPlace(firstPlace()).clearMember());
    }

    @Override
    public KnownUrl offered(LoadedSite site, Link link, KnownUrl row) {
        if (!urlPriority.ranks() || row.getRemoved()) {
            return row;
        }
        boolean shallower = link.getDepth() < row.getDepth();
        Standing.Builder noted = row.getStanding().toBuilder();
        note(noted, link);
        if (!shallower && noted.build().equals(row.getStanding())) {
            return row;
        }
        KnownUrl.Builder nearer = row.toBuilder().setDepth(Math.min(row.getDepth(), link.getDepth()));
        if (KnownUrls.isUnscheduled(row)) {
            nearer.getFiledBuilder().setDepth(nearer.getDepth());
        }
        return update(site, link.getUrl(), nearer.build(), standing -> note(standing, link));
    }

    @Override
    public KnownUrl scheduled(LoadedSite site, String url, KnownUrl row) {
        return KnownUrls.isUnscheduled(row)
                ? update(
                        site,
                        url,
                        row,
                        standing -> standing.setPlace(Place.PLACE_SCHEDULED).clearImportance())
                : row;
    }

    @Override
    public KnownUrl removed(LoadedSite site, String url, KnownUrl row) {
        return row.hasStanding()
                ? update(
                        site,
                        url,
                        row,
                        standing -> standing.setPlace(Place.PLACE_SCHEDULED)
                                .clearMember()
                                .clearImportance())
                : row;
    }

    @Override
    public void siteRemoved(LoadedSite site) {
        priorityQueues.forget(site);
    }

    @Override
    public PageState visited(LoadedSite site, PageState before, PageState after) {
        boolean news = urlPriority.isCapped() && isDead(before) != isDead(after);
        return news || after.getRankedAs() != urlPriority.code()
                ? align(site, after, known.get(site, after.getUrl()).orElse(null))
                : after;
    }

    @Override
    public List<PageState> current(LoadedSite site, List<PageState> pages) {
        List<String> outdated = pages.stream()
                .filter(page -> page.getRankedAs() != urlPriority.code())
                .map(PageState::getUrl)
                .toList();
        if (outdated.isEmpty()) {
            return pages;
        }
        Map<String, KnownUrl> rows = known.getAll(site, outdated);
        return pages.stream()
                .map(page -> rows.containsKey(page.getUrl()) ? align(site, page, rows.get(page.getUrl())) : page)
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
                standing -> standing.setPlace(Place.PLACE_SCHEDULED)
                        .setMember(urlPriority.isCapped())
                        .setImportance(importance));
        return page;
    }

    /** Stores a row with an edit to its standing, and all that follows from that. */
    KnownUrl update(LoadedSite site, String url, KnownUrl row, Consumer<Standing.Builder> edit) {
        Standing.Builder standing = row.getStanding().toBuilder();
        edit.accept(standing);
        standing.setLevel(urlPriority.level(standing, row.getDepth()));
        if (!standing.getQueued()
                && !row.getRemoved()
                && (urlPriority.owesRank(standing) || needsReweighing(standing))) {
            standing.setQueued(true);
            scoreTasks.add(url);
        }
        KnownUrl updated = row.toBuilder().setStanding(standing).build();
        priorityQueues.move(site, url, row.getStanding(), updated.getStanding());
        site.levels()
                .setHeadStart(Math.max(
                        0, urlPriority.headStart(site.pages(), site.counts().getUnfetched())));
        known.put(site, url, updated);
        return updated;
    }

    boolean needsReweighing(StandingOrBuilder standing) {
        return standing.getPlace() == Place.PLACE_SCHEDULED
                && urlPriority.importance(standing) != standing.getImportance();
    }

    private PageState align(LoadedSite site, PageState page, @Nullable KnownUrl row) {
        if (row == null) {
            return page;
        }
        int importance = urlPriority.importance(row.getStanding());
        update(
                site,
                page.getUrl(),
                row,
                standing -> standing.setMember(urlPriority.isCapped())
                        .setSeed(standing.getSeed() || page.getRole() == PageRole.PAGE_ROLE_SEED)
                        .setDead(urlPriority.isCapped() && isDead(page))
                        .setImportance(importance));
        return page.toBuilder()
                .setImportance(importance)
                .setRankedAs(urlPriority.code())
                .build();
    }

    private Place firstPlace() {
        return urlPriority.isCapped() ? Place.PLACE_OUTSIDE : Place.PLACE_WAITING;
    }

    private void note(Standing.Builder standing, Link link) {
        if (link.getRole() == PageRole.PAGE_ROLE_SEED) {
            standing.setSeed(true).setMember(urlPriority.isCapped() && standing.getPlace() != Place.PLACE_OUTSIDE);
        }
        if (link.hasClue()) {
            TopicClue.Builder clue = standing.getClueBuilder();
            clue.setNamed(clue.getNamed() || link.getClue().getNamed())
                    .setReach(Math.max(clue.getReach(), link.getClue().getReach()));
        }
    }

    private static boolean isDead(PageState page) {
        return !PartitionTotals.isUnfetched(page) && page.getPresence() != Presence.PRESENCE_LIVE;
    }
}
