package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.proto.SiteFinds;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Reads and extends a site's {@link SiteFinds}. In its sets a find is known by its age: 0 for the latest. */
record RecentDiscoveries(SiteFinds stored) {
    static final int REMEMBERED = 128;
    /** The most that one visit is credited with, so that a flood of links leaves some memory of what came before. */
    static final int FAN_OUT = REMEMBERED / 2;

    private static final int WORTHLESS = 0;

    SiteFinds plus(int mark, int finder) {
        boolean sameRun = size() > 0 && finder(0) == finder;
        if (sameRun && stored.getRun() >= FAN_OUT) {
            return stored;
        }
        SiteFinds.Builder next =
                stored.toBuilder().setCount(stored.getCount() + 1).setRun(sameRun ? stored.getRun() + 1 : 1);
        int slot = (int) (stored.getCount() % REMEMBERED);
        return (slot == size()
                        ? next.addMarks(mark).addFinders(finder)
                        : next.setMarks(slot, mark).setFinders(slot, finder))
                .build();
    }

    SiteFinds condemning(int mark) {
        int slot = stored.getMarksList().indexOf(mark);
        return slot < 0 ? stored : stored.toBuilder().setMarks(slot, WORTHLESS).build();
    }

    int size() {
        return stored.getMarksCount();
    }

    /** How many of the remembered finds are newer than an earlier count. */
    int since(long count) {
        return (int) Math.max(0, Math.min(size(), stored.getCount() - count));
    }

    BitSet all() {
        return where(size(), age -> true);
    }

    BitSet foundBy(int hub) {
        return where(size(), age -> finder(age) == hub);
    }

    BitSet worthless() {
        return where(size(), age -> mark(age) == WORTHLESS);
    }

    /** Those of the latest so many that are among the marks. */
    BitSet among(List<Integer> marks, int latest) {
        if (marks.isEmpty() || latest == 0) {
            return new BitSet();
        }
        Set<Integer> wanted = new HashSet<>(marks);
        return where(latest, age -> wanted.contains(mark(age)));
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

    private int mark(int age) {
        return stored.getMarks(slot(age));
    }

    private int finder(int age) {
        return stored.getFinders(slot(age));
    }

    private int slot(int age) {
        return (int) ((stored.getCount() - 1 - age) % REMEMBERED);
    }
}
