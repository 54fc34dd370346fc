package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.Endorsement;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.util.Collection;

/**
 * Stores each page's outlinks, with the backlinks and rank that it last gave to each. A new version's links replace the
 * old one's.
 */
public final class OutlinkTable {
    private final PendingEffects effects;
    private final UrlRankWriter rankWriter;

    public OutlinkTable(PendingEffects effects, UrlRankWriter rankWriter) {
        this.effects = effects;
        this.rankWriter = rankWriter;
    }

    void prefetch(Collection<String> urls) {
        effects.prefetch(urls.stream().map(OutlinkTable::keyOf).toList());
    }

    /** Takes in the links of a visit, unless those of a later one are known. Returns how many links it handled. */
    int replace(LoadedSite site, KnownUrl row, PageLinks links, ScoreSums sums) {
        Endorsement before = stored(site, links.getUrl());
        if (links.getGeneration() < before.getLinks().getGeneration()) {
            return 0;
        }
        // Redirects that lead in a circle would otherwise count higher with every visit.
        boolean same = before.getLinks().getRedirect()
                && links.getPagesList().equals(before.getLinks().getPagesList());
        long backlinks = !links.getRedirect()
                ? 1
                : same ? before.getBacklinks() : Math.max(1, row.getStanding().getBacklinks());
        return distribute(
                site, row, before, Endorsement.newBuilder().setLinks(links).setBacklinks(backlinks), sums);
    }

    /** Passes the page's present rank on along the same links. */
    int redistribute(LoadedSite site, String url, KnownUrl row, ScoreSums sums) {
        Endorsement before = stored(site, url);
        return before.hasLinks() ? distribute(site, row, before, before.toBuilder(), sums) : 0;
    }

    private int distribute(
            LoadedSite site, KnownUrl row, Endorsement before, Endorsement.Builder after, ScoreSums sums) {
        PageLinks links = after.getLinks();
        double own = 1 + row.getStanding().getRank();
        boolean any = links.getPagesCount() > 0;
        after.setSiteEra(site.era())
                .setRank(any ? UrlPriority.DAMPING * own / Math.max(links.getOutDegree(), links.getPagesCount()) : 0);
        sums.add(before, -1);
        sums.add(after.build(), 1);
        effects.put(keyOf(links.getUrl()), after.build().toByteString());
        rankWriter.update(site, links.getUrl(), row, rankState -> rankState.setHanded(any ? own : 0));
        return 1 + Math.max(sizeOf(links), sizeOf(before.getLinks()));
    }

    private Endorsement stored(LoadedSite site, String url) {
        return effects.get(keyOf(url))
                .map(row -> RecordDecoder.parse(Endorsement.parser(), row))
                .filter(contribution -> contribution.getSiteEra() == site.era())
                .orElse(Endorsement.getDefaultInstance());
    }

    private static int sizeOf(PageLinks links) {
        return links.getPagesCount() + links.getRequisitesCount();
    }

    private static RowKey keyOf(String url) {
        return RowKey.of(StoreTable.LINKS, url, "links");
    }
}
