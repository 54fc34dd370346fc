package dev.perennial.internal.policy.budget;

import dev.perennial.internal.policy.DemandBin;
import dev.perennial.internal.proto.Demand;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Keeps one partition's {@link Demand} as its pages move between bins. */
public final class DemandCounter {
    private final Map<Integer, Long> pages = new HashMap<>();

    public static DemandCounter from(Demand demand) {
        DemandCounter counter = new DemandCounter();
        for (int i = 0; i < demand.getBinsCount(); i++) {
            counter.pages.put(demand.getBins(i), demand.getPages(i));
        }
        return counter;
    }

    /** Takes two values of a page's {@code demand_bin}, where 0 means not counted. */
    public void move(int oldBin, int newBin) {
        if (oldBin == newBin) {
            return;
        }
        if (oldBin != 0) {
            pages.computeIfPresent(DemandBin.merged(oldBin), (bin, count) -> count > 1 ? count - 1 : null);
        }
        if (newBin != 0) {
            pages.merge(DemandBin.merged(newBin), 1L, Long::sum);
        }
    }

    public Demand toProto() {
        Demand.Builder demand = Demand.newBuilder();
        new TreeMap<>(pages).forEach((bin, count) -> demand.addBins(bin).addPages(count));
        return demand.build();
    }
}
