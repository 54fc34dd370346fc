package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.proto.SiteFinds;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Reads and extends a site's latest discovered pages ({@link SiteFinds}). In its sets a discovery is known by its age:
 * 0 for the latest.
 */
record RecentDiscoveries(SiteFinds stored) {
    static final int CAPACITY = 128;
    /** The most that one visit is credited with, so that a flood of links leaves some memory of what came before. */
    static final int MAX_PER_VISIT = CAPACITY / 2;

    private static final int WORTHLESS = 0;

    SiteFinds plus(int urlHash, int hubHash) {
        boolean sameRun = size() > 0 && hubHash(0) == hubHash;
        if (sameRun && stored.getRun() >= MAX_PER_VISIT) {
            return stored;
        }
        SiteFinds.Builder next =
                stored.toBuilder().setCount(stored.getCount() + 1).setRun(sameRun ? stored.getRun() + 1 : 1);
        int slot = (int) (stored.getCount() % CAPACITY);
        return (slot == size()
                        ? next.addMarks(urlHash).addFinders(hubHash)
                        : next.setMarks(slot, urlHash).setFinders(slot, hubHash))
                .build();
    }

    SiteFinds withWorthless(int urlHash) {
        int slot = stored.getMarksList().indexOf(urlHash);
        return slot < 0 ? stored : stored.toBuilder().setMarks(slot, WORTHLESS).build();
    }

    int size() {
        return stored.getMarksCount();
    }

    /** How many of the remembered discoveries are newer than an earlier count. */
    int since(long count) {
        return (int) Math.max(0, Math.min(size(), stored.getCount() - count));
    }

    BitSet all() {
        return where(size(), age -> true);
    }

    BitSet foundBy(int hub) {
        return where(size(), age -> hubHash(age) == hub);
    }

    BitSet worthless() {
        return where(size(), age -> urlHash(age) == WORTHLESS);
    }

    /** Those of the latest so many that are among the URL hashes. */
    BitSet among(List<Integer> urlHashes, int latest) {
        if (urlHashes.isEmpty() || latest == 0) {
            return new BitSet();
        }
        Set<Integer> wanted = new HashSet<>(urlHashes);
        return where(latest, age -> wanted.contains(urlHash(age)));
    }

    BitSet ledToBy(SiteFinds.Hub hub) {
        BitSet then = BitSet.valueOf(hub.getLeadsTo().asReadOnlyByteBuffer());
        int shift = since(hub.getSeen());
        return where(size(), age -> age >= shift && then.get(age - shift));
    }

    private static BitSet where(int latest, IntPredicate test) {
        BitSet ages = new BitSet(latest);
        for (int age = 0; age < latest; age++) {
            ages.set(age, test.test(age));
        }
        return ages;
    }

    private int urlHash(int age) {
        return stored.getMarks(slot(age));
    }

    private int hubHash(int age) {
        return stored.getFinders(slot(age));
    }

    private int slot(int age) {
        return (int) ((stored.getCount() - 1 - age) % CAPACITY);
    }
}
