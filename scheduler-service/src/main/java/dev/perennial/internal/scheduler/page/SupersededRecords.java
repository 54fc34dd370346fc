package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Supersessions;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A queued record cannot be found by its URL, so a page is changed by marking its record superseded and queuing
 * another. The URL index says which generations are superseded; the site lists the hashes of such URLs, so that other
 * pages need no read.
 */
public final class SupersededRecords {
    private static final int MAX_LISTED = 512;

    private final KnownUrls knownUrls;
    private final PartitionTotals partitionTotals;

    public SupersededRecords(KnownUrls knownUrls, PartitionTotals partitionTotals) {
        this.knownUrls = knownUrls;
        this.partitionTotals = partitionTotals;
    }

    /** A generation above all that the site's pages have had. */
    long nextGeneration(LoadedSite site) {
        Supersessions.Builder supersessions = site.state().getSupersessionsBuilder();
        supersessions.setCounter(supersessions.getCounter() + 1);
        return Integer.toUnsignedLong(supersessions.getCounter()) << Integer.SIZE;
    }

    /** Notes that the queued record of a URL has become superseded. */
    void add(LoadedSite site, String url) {
        Supersessions.Builder supersessions = site.state().getSupersessionsBuilder();
        if (supersessions.getHashesCount() < MAX_LISTED) {
            supersessions.addHashes(url.hashCode());
        } else {
            supersessions.setUnlisted(supersessions.getUnlisted() + 1);
        }
        partitionTotals.countSuperseded(1);
    }

    /** Supersedes every record of a site. */
    void addAll(LoadedSite site) {
        partitionTotals.countSuperseded(site.pages());
        int era = (int) (nextGeneration(site) >>> Integer.SIZE);
        site.state().getSupersessionsBuilder().setEra(era).clearHashes().clearUnlisted();
        site.counts().clearRecords().clearUnfetched().clearLoad();
        site.state().clearKnowledge().clearCollectionPages().clearInScopeOf();
    }

    /** Returns the live ones among records that were taken from a queue. The others are gone for good. */
    public List<PageState> keepLive(LoadedSite site, List<PageState> pages) {
        Map<String, KnownUrl> rows =
                site.supersededRecords() == 0 ? Map.of() : knownUrls.getAll(site, possiblySuperseded(site, pages));
        List<PageState> live = new ArrayList<>(pages.size());
        for (PageState page : pages) {
            KnownUrl row = rows.get(page.getUrl());
            if (site.predatesRemoval(page)) {
                drop(site, page);
            } else if (row != null && page.getGeneration() < row.getMinGeneration()) {
                unlist(site, page.getUrl());
                drop(site, page);
            } else {
                live.add(page);
            }
        }
        return live;
    }

    private static List<String> possiblySuperseded(LoadedSite site, List<PageState> pages) {
        Supersessions.Builder supersessions = site.state().getSupersessionsBuilder();
        Set<Integer> listed = new HashSet<>(supersessions.getHashesList());
        return pages.stream()
                .map(PageState::getUrl)
                .filter(url -> supersessions.getUnlisted() > 0 || listed.contains(url.hashCode()))
                .toList();
    }

    private void drop(LoadedSite site, PageState page) {
        partitionTotals.remove(site, page);
        partitionTotals.countSuperseded(-1);
    }

    // If an unlisted record takes a listed one's hash, the count of unlisted ones stays up and covers the other.
    private static void unlist(LoadedSite site, String url) {
        Supersessions.Builder supersessions = site.state().getSupersessionsBuilder();
        List<Integer> hashes = new ArrayList<>(supersessions.getHashesList());
        if (hashes.remove(Integer.valueOf(url.hashCode()))) {
            supersessions.clearHashes().addAllHashes(hashes);
        } else {
            supersessions.setUnlisted(supersessions.getUnlisted() - 1);
        }
    }
}
