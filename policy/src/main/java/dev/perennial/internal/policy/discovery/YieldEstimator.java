package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageYield;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteFinds;
import dev.perennial.internal.proto.Trail;
import java.util.BitSet;
import java.util.List;

/**
 * Learns how many new pages each known page leads to. A visit's yield is the discoveries that the page links to and
 * that were unknown at its visit before, whichever page showed them first, with what those discoveries led to in turn.
 */
public final class YieldEstimator {
    /** A page and its site after a visit, and the discoveries that the visit was credited with. */
    public record Learned(PageState page, SiteFinds site, int discoveries) {}

    /** Taken off the sum, since a single discovery may well be a one-off. */
    private static final double ONE_OFF_DISCOUNT = 0.5;
    /**
     * The window ages by discoveries, made or expected, so that it holds about as many of them at any pace of visits.
     */
    private static final double DISCOVERIES_PER_STEP = 2;

    private static final double MAX_STEPS = 4;
    /**
     * A first discovery is averaged over the time in which the page had none, up to so many times the wait that brought
     * it.
     */
    private static final double MAX_PAST = 8;

    private YieldEstimator() {}

    /** The new pages a second that the page leads to. */
    public static double rate(PageYield learned) {
        return learned.getFound() <= ONE_OFF_DISCOUNT
                ? 0
                : (learned.getFound() - ONE_OFF_DISCOUNT) / learned.getWatchedS();
    }

    /** The part of that rate for which it is visited. */
    public static double ownRate(PageState page) {
        return rate(page.getPageYield()) * page.getPageYield().getShare();
    }

    /** Notes a URL that was unknown until the discovery path led to it. */
    public static SiteFinds found(SiteFinds site, String url, Trail path) {
        return new RecentDiscoveries(site).plus(DiscoveryPaths.hashOf(url), path.getHub());
    }

    /** Learns from an accepted outcome, in which {@code links} are the URL hashes of the pages that it links to. */
    public static Learned visited(SiteFinds site, PageState before, PageState after, List<Integer> links) {
        if (after.getFailures() > 0 && !after.getModel().getBarred()) {
            return new Learned(after, site, 0);
        }
        boolean live = after.getPresence() == Presence.PRESENCE_LIVE && after.getFailures() == 0;
        PageState.Builder page = after.toBuilder().clearTrail().setFindsSeen(site.getCount());
        SiteFinds judged = before.getTrail().getHub() == 0 ? site : judgeDiscovery(site, after, live);
        if (!live) {
            return new Learned(page.clearPageYield().build(), removeHub(judged, before), 0);
        }
        double gap = (after.getObservedMs() - before.getObservedMs()) / 1e3;
        return before.getPresence() == Presence.PRESENCE_LIVE && gap > 0
                ? revisited(new RecentDiscoveries(judged), before, page, gap, links)
                : new Learned(page.build(), judged, 0);
    }

    /**
     * A page that makes up a URL at every visit must not pass for a hub. Such URLs are mostly barred, dead or all
     * alike.
     */
    private static SiteFinds judgeDiscovery(SiteFinds site, PageState discovered, boolean live) {
        long digest = discovered.getContentDigest();
        boolean worthless = !live || discovered.getNoindex() || (digest != 0 && digest == site.getLastDigest());
        SiteFinds judged = worthless
                ? new RecentDiscoveries(site).withWorthless(DiscoveryPaths.hashOf(discovered.getUrl()))
                : site;
        return live ? judged.toBuilder().setLastDigest(digest).build() : judged;
    }

    private static SiteFinds removeHub(SiteFinds site, PageState page) {
        if (!page.hasPageYield()) {
            return site;
        }
        List<SiteFinds.Hub> rest =
                new SiteHubCover(new RecentDiscoveries(site)).without(DiscoveryPaths.hashOf(page.getUrl()));
        return site.toBuilder().clearHubs().addAllHubs(rest).build();
    }

    private static Learned revisited(
            RecentDiscoveries discoveries, PageState before, PageState.Builder page, double gap, List<Integer> links) {
        int urlHash = DiscoveryPaths.hashOf(before.getUrl());
        int unseen = discoveries.since(before.getFindsSeen());
        BitSet own = discoveries.foundBy(urlHash);
        BitSet latest = discoveries.among(links, unseen);
        latest.or(own.get(0, unseen));
        int count = latest.cardinality();
        if (count == 0 && !before.hasPageYield()) {
            return new Learned(page.build(), discoveries.stored(), 0);
        }
        PageYield.Builder learned = counted(before, count, gap);
        if (learned.getFound() <= ONE_OFF_DISCOUNT) {
            return new Learned(page.clearPageYield().build(), removeHub(discoveries.stored(), before), 0);
        }
        if (count == 0) {
            return new Learned(page.setPageYield(learned).build(), discoveries.stored(), 0);
        }

        SiteHubCover cover = new SiteHubCover(discoveries);
        BitSet ledTo = (BitSet) latest.clone();
        ledTo.or(own);
        cover.hub(urlHash).ifPresent(hub -> ledTo.or(discoveries.ledToBy(hub)));
        ledTo.andNot(discoveries.worthless());
        HubPage hubPage = new HubPage(urlHash, rate(learned.build()), ledTo);
        double share = cover.shareOf(hubPage) * usefulShare(discoveries, own, unseen);
        SiteFinds.Builder site = discoveries.stored().toBuilder()
                .clearHubs()
                .addAllHubs(share > 0 ? cover.with(hubPage) : cover.without(urlHash));
        if (own.get(0)) {
            site.clearRun();
        }
        return new Learned(page.setPageYield(learned.setShare((float) share)).build(), site.build(), count);
    }

    private static PageYield.Builder counted(PageState before, int discoveries, double gap) {
        PageYield known = before.getPageYield();
        YieldWindow window = before.hasPageYield()
                ? new YieldWindow(known.getFound(), known.getWatchedS())
                : new YieldWindow(0, Math.min(before.getModel().getWatchedS(), MAX_PAST * gap));
        double steps = Math.min(MAX_STEPS, Math.max(discoveries, window.mean() * gap) / DISCOVERIES_PER_STEP);
        window = window.aged(YieldWindow.DECAY, steps).plus(discoveries, gap);
        return known.toBuilder().setFound((float) window.sum()).setWatchedS((float) window.weight());
    }

    /** The part of the page's earlier discoveries, or with none of its site's, that has not proved worthless. */
    private static double usefulShare(RecentDiscoveries discoveries, BitSet own, int unseen) {
        BitSet sample = (BitSet) own.clone();
        sample.clear(0, unseen);
        if (sample.isEmpty()) {
            sample = discoveries.all();
        }
        int size = sample.cardinality();
        sample.andNot(discoveries.worthless());
        return (double) sample.cardinality() / size;
    }
}
