package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.proto.Credit;
import dev.perennial.internal.proto.Endorsement;
import java.util.LinkedHashMap;
import java.util.Map;

/** Sums the changes to backlinks and rank (credits) by URL. */
final class ScoreSums {
    private static final double NEGLIGIBLE = 1e-12;

    private Map<String, Credit> sums = new LinkedHashMap<>();

    void add(Credit credit) {
        sums.merge(
                credit.getUrl(),
                credit,
                (sum, more) -> sum.toBuilder()
                        .setBacklinks(sum.getBacklinks() + more.getBacklinks())
                        .setRank(sum.getRank() + more.getRank())
                        .build());
    }

    /** Adds what a page gives to those that it links to, or with a sign of -1 takes it back. */
    void add(Endorsement contribution, int sign) {
        contribution
                .getLinks()
                .getPagesList()
                .forEach(url -> add(url, sign * contribution.getBacklinks(), sign * contribution.getRank()));
        // A fixed amount, since one that followed the page's rank could multiply along a cycle.
        contribution.getLinks().getRequisitesList().forEach(url -> add(url, sign, sign));
    }

    int size() {
        return sums.size();
    }

    /** Hands over the sums that do not cancel out. */
    Map<String, Credit> drain() {
        Map<String, Credit> drained = sums;
        sums = new LinkedHashMap<>();
        drained.values().removeIf(credit -> credit.getBacklinks() == 0 && Math.abs(credit.getRank()) < NEGLIGIBLE);
        return drained;
    }

    private void add(String url, long backlinks, double rank) {
        add(Credit.newBuilder()
                .setUrl(url)
                .setBacklinks(backlinks)
                .setRank(rank)
                .build());
    }
}
