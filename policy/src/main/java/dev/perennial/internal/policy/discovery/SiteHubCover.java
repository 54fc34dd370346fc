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
 * page, so two pages never leave the same finds to each other.
 */
record SiteHubCover(RecentDiscoveries finds) {
    /** Other hubs are visited all the same, but nothing is discounted on their account. */
    static final int MOST_HUBS = 16;
    /** A page is judged on so many of its latest finds, which lets its share follow a change of the cover. */
    private static final int EVIDENCE = 16;
    /** Estimates are noisy, so a newcomer must be clearly better than a hub to take its place. */
    private static final double NEWCOMER_HANDICAP = 1.5;

    Optional<SiteFinds.Hub> hub(int mark) {
        return finds.stored().getHubsList().stream()
                .filter(hub -> hub.getMark() == mark)
                .findFirst();
    }

    /** The part of a page's finds that are left to it by CLIQ and then by the greedy cover. */
    double shareOf(HubPage page) {
        HubPage judged = hub(page.id()).isPresent()
                ? page
                : new HubPage(page.id(), page.expected() / NEWCOMER_HANDICAP, page.pages());
        List<HubPage> leads = new ArrayList<>();
        int unsettled = 0;
        for (SiteFinds.Hub hub : finds.stored().getHubsList()) {
            HubPage rival = new HubPage(hub.getMark(), hub.getRate(), finds.ledToBy(hub));
            if (rival.id() != page.id() && rival.pages().intersects(page.pages())) {
                leads.add(rival);
                if (rival.expected() >= judged.expected()) {
                    unsettled = Math.max(unsettled, finds.since(hub.getSeen()));
                }
            }
        }
        leads.add(judged);
        BitSet universe = evidence(page.pages(), unsettled);
        leads.replaceAll(hubPage -> hubPage.within(universe));
        return GreedyCover.of(HubClusters.representatives(leads, HubClusters.TOLERANCE), leads.size()).stream()
                .filter(choice -> choice.hubPage().id() == page.id())
                .mapToDouble(GreedyCover.Choice::uncovered)
                .sum();
    }

    /** The cover with a page that has just been visited, less the hubs that are weakest or lead to nothing recent. */
    List<SiteFinds.Hub> with(HubPage page) {
        SiteFinds.Hub joined = SiteFinds.Hub.newBuilder()
                .setMark(page.id())
                .setRate((float) page.expected())
                .setSeen(finds.stored().getCount())
                .setLeadsTo(ByteString.copyFrom(page.pages().toByteArray()))
                .build();
        return Stream.concat(without(page.id()).stream(), Stream.of(joined))
                .filter(hub -> finds.since(hub.getSeen()) < RecentDiscoveries.REMEMBERED)
                .sorted(Comparator.comparingDouble(SiteFinds.Hub::getRate).reversed())
                .limit(MOST_HUBS)
                .toList();
    }

    List<SiteFinds.Hub> without(int mark) {
        return finds.stored().getHubsList().stream()
                .filter(hub -> hub.getMark() != mark)
                .toList();
    }

    /**
     * The span of ages to judge on. A better hub has had no chance at the finds since its last visit, so those are left
     * out, unless they are most of what there is.
     */
    private static BitSet evidence(BitSet pages, int unsettled) {
        int from = 2 * pages.get(0, unsettled).cardinality() > pages.cardinality() ? 0 : unsettled;
        int last =
                pages.stream().filter(age -> age >= from).limit(EVIDENCE).max().orElse(from);
        BitSet span = new BitSet();
        span.set(from, last + 1);
        return span;
    }
}
