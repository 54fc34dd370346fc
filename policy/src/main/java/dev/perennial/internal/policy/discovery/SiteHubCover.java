package dev.perennial.internal.policy.discovery;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.SiteFinds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The pages of a site that are visited for their yield, and what each leads to. Only they can take credit from another
 * page, so two pages never leave the same discoveries to each other.
 */
record SiteHubCover(RecentDiscoveries discoveries) {
    /** Other hubs are visited all the same, but nothing is discounted on their account. */
    static final int MAX_HUBS = 16;
    /** A page is judged on so many of its latest discoveries, which lets its share follow a change of the cover. */
    private static final int SAMPLE_SIZE = 16;
    /** Estimates are noisy, so a newcomer must be clearly better than a hub to take its place. */
    private static final double NEWCOMER_HANDICAP = 1.5;

    Optional<SiteFinds.Hub> hub(int urlHash) {
        return discoveries.stored().getHubsList().stream()
                .filter(hub -> hub.getMark() == urlHash)
                .findFirst();
    }

    /** The part of a page's discoveries that are left to it by CLIQ and then by the greedy cover. */
    double shareOf(HubPage page) {
        HubPage judged = hub(page.id()).isPresent()
                ? page
                : new HubPage(page.id(), page.expected() / NEWCOMER_HANDICAP, page.pages());
        List<HubPage> hubPages = new ArrayList<>();
        int unseenByBetterHubs = 0;
        for (SiteFinds.Hub hub : discoveries.stored().getHubsList()) {
            HubPage rival = new HubPage(hub.getMark(), hub.getRate(), discoveries.ledToBy(hub));
            if (rival.id() != page.id() && rival.pages().intersects(page.pages())) {
                hubPages.add(rival);
                if (rival.expected() >= judged.expected()) {
                    unseenByBetterHubs = Math.max(unseenByBetterHubs, discoveries.since(hub.getSeen()));
                }
            }
        }
        hubPages.add(judged);
        BitSet universe = sampleRange(page.pages(), unseenByBetterHubs);
        hubPages.replaceAll(hubPage -> hubPage.within(universe));
        return GreedyCover.of(HubClusters.representatives(hubPages, HubClusters.TOLERANCE), hubPages.size()).stream()
                .filter(choice -> choice.hubPage().id() == page.id())
                .mapToDouble(GreedyCover.Choice::uncovered)
                .sum();
    }

    /** The cover with a page that has just been visited, less the hubs that are weakest or lead to nothing recent. */
    List<SiteFinds.Hub> with(HubPage page) {
        SiteFinds.Hub joined = SiteFinds.Hub.newBuilder()
                .setMark(page.id())
                .setRate((float) page.expected())
                .setSeen(discoveries.stored().getCount())
                .setLeadsTo(ByteString.copyFrom(page.pages().toByteArray()))
                .build();
        return Stream.concat(without(page.id()).stream(), Stream.of(joined))
                .filter(hub -> discoveries.since(hub.getSeen()) < RecentDiscoveries.CAPACITY)
                .sorted(Comparator.comparingDouble(SiteFinds.Hub::getRate).reversed())
                .limit(MAX_HUBS)
                .toList();
    }

    List<SiteFinds.Hub> without(int urlHash) {
        return discoveries.stored().getHubsList().stream()
                .filter(hub -> hub.getMark() != urlHash)
                .toList();
    }

    /**
     * The span of ages to judge on. A better hub has had no chance at the discoveries since its last visit, so those
     * are left out, unless they are most of what there is.
     */
    private static BitSet sampleRange(BitSet pages, int unseenByBetterHubs) {
        int from = 2 * pages.get(0, unseenByBetterHubs).cardinality() > pages.cardinality() ? 0 : unseenByBetterHubs;
        int last = pages.stream()
                .filter(age -> age >= from)
                .limit(SAMPLE_SIZE)
                .max()
                .orElse(from);
        BitSet span = new BitSet();
        span.set(from, last + 1);
        return span;
    }
}
