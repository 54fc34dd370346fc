package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageYield;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteFinds;
import dev.perennial.internal.proto.Trail;
import java.util.BitSet;
import java.util.List;

/**
 * Learns how many new pages each known page leads to. A visit's yield is the finds that the page links to and that were
 * unknown at its visit before, whichever page showed them first, with what those finds led to in turn.
 */
public final class YieldEstimator {
    /** A page and its site after a visit, and the finds that the visit was credited with. */
    public record Learned(PageState page, SiteFinds site, int finds) {}

    /** Taken off the sum, since a single find is as likely a one-off as a habit. */
    private static final double DOUBT = 0.5;
    /** The window ages by finds, made or expected, so that it holds about as many of them at any pace of visits. */
    private static final double FINDS_PER_STEP = 2;

    private static final double MOST_STEPS = 4;
    /** A first find is set against the page's barren past, up to so many times the wait that brought it. */
    private static final double LONGEST_PAST = 8;

    private YieldEstimator() {}

    /** The new pages a second that the page leads to. */
    public static double rate(PageYield learned) {
        return learned.getFound() <= DOUBT ? 0 : (learned.getFound() - DOUBT) / learned.getWatchedS();
    }

    /** The part of that rate for which it is visited. */
    public static double ownRate(PageState page) {
        return rate(page.getPageYield()) * page.getPageYield().getShare();
    }

    /** Notes a URL that was unknown until the trail led to it. */
    public static SiteFinds found(SiteFinds site, String url, Trail trail) {
        return new RecentDiscoveries(site).plus(DiscoveryTrails.mark(url), trail.getHub());
    }

    /** Learns from an accepted outcome, in which {@code links} are the marks of the pages that it links to. */
    public static Learned visited(SiteFinds site, PageState before, PageState after, List<Integer> links) {
        if (after.getFailures() > 0 && !after.getModel().getBarred()) {
            return new Learned(after, site, 0);
        }
        boolean live = after.getPresence() == Presence.PRESENCE_LIVE && after.getFailures() == 0;
        PageState.Builder page = after.toBuilder().clearTrail().setFindsSeen(site.getCount());
        SiteFinds judged = before.getTrail().getHub() == 0 ? site : judgeFind(site, after, live);
        if (!live) {
            return new Learned(page.clearPageYield().build(), retire(judged, before), 0);
        }
        double gap = (after.getObservedMs() - before.getObservedMs()) / 1e3;
        return before.getPresence() == Presence.PRESENCE_LIVE && gap > 0
                ? revisited(new RecentDiscoveries(judged), before, page, gap, links)
                : new Learned(page.build(), judged, 0);
    }

    /** A page that mints a URL at every visit must not pass for a hub. Such URLs are mostly barred, dead or all alike. */
    private static SiteFinds judgeFind(SiteFinds site, PageState find, boolean live) {
        long digest = find.getContentDigest();
        boolean worthless = !live || find.getNoindex() || (digest != 0 && digest == site.getLastDigest());
        SiteFinds judged =
                worthless ? new RecentDiscoveries(site).condemning(DiscoveryTrails.mark(find.getUrl())) : site;
        return live ? judged.toBuilder().setLastDigest(digest).build() : judged;
    }

    private static SiteFinds retire(SiteFinds site, PageState page) {
        if (!page.hasPageYield()) {
            return site;
        }
        List<SiteFinds.Hub> rest =
                new SiteHubCover(new RecentDiscoveries(site)).without(DiscoveryTrails.mark(page.getUrl()));
        return site.toBuilder().clearHubs().addAllHubs(rest).build();
    }

    private static Learned revisited(
            RecentDiscoveries finds, PageState before, PageState.Builder page, double gap, List<Integer> links) {
        int mark = DiscoveryTrails.mark(before.getUrl());
        int unseen = finds.since(before.getFindsSeen());
        BitSet own = finds.foundBy(mark);
        BitSet latest = finds.among(links, unseen);
        latest.or(own.get(0, unseen));
        int count = latest.cardinality();
        if (count == 0 && !before.hasPageYield()) {
            return new Learned(page.build(), finds.stored(), 0);
        }
        PageYield.Builder learned = counted(before, count, gap);
        if (learned.getFound() <= DOUBT) {
            return new Learned(page.clearPageYield().build(), retire(finds.stored(), before), 0);
        }
        if (count == 0) {
            return new Learned(page.setPageYield(learned).build(), finds.stored(), 0);
        }

        SiteHubCover cover = new SiteHubCover(finds);
        BitSet ledTo = (BitSet) latest.clone();
        ledTo.or(own);
        cover.hub(mark).ifPresent(hub -> ledTo.or(finds.ledToBy(hub)));
        ledTo.andNot(finds.worthless());
        HubPage hubPage = new HubPage(mark, rate(learned.build()), ledTo);
        double share = cover.shareOf(hubPage) * soundness(finds, own, unseen);
        SiteFinds.Builder site = finds.stored().toBuilder()
                .clearHubs()
                .addAllHubs(share > 0 ? cover.with(hubPage) : cover.without(mark));
        if (own.get(0)) {
            site.clearRun();
        }
        return new Learned(page.setPageYield(learned.setShare((float) share)).build(), site.build(), count);
    }

    private static PageYield.Builder counted(PageState before, int finds, double gap) {
        PageYield known = before.getPageYield();
        YieldWindow window = before.hasPageYield()
                ? new YieldWindow(known.getFound(), known.getWatchedS())
                : new YieldWindow(0, Math.min(before.getModel().getWatchedS(), LONGEST_PAST * gap));
        double steps = Math.min(MOST_STEPS, Math.max(finds, window.mean() * gap) / FINDS_PER_STEP);
        window = window.aged(YieldWindow.DECAY, steps).plus(finds, gap);
        return known.toBuilder().setFound((float) window.sum()).setWatchedS((float) window.weight());
    }

    /** The part of the page's earlier finds, or with none of its site's, that has not proved worthless. */
    private static double soundness(RecentDiscoveries finds, BitSet own, int unseen) {
        BitSet sample = (BitSet) own.clone();
        sample.clear(0, unseen);
        if (sample.isEmpty()) {
            sample = finds.all();
        }
        int size = sample.cardinality();
        sample.andNot(finds.worthless());
        return (double) sample.cardinality() / size;
    }
}
