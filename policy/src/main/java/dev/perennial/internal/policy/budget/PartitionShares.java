package dev.perennial.internal.policy.budget;

import dev.perennial.internal.proto.PartitionStatus;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * The budget divided among the partitions by the work that they have.
 *
 * @param rates each partition's fetches a second
 * @param discovery the part of those that is for new URLs, for each partition that has some
 */
record PartitionShares(Map<Integer, Double> rates, Map<Integer, Double> discovery) {
    /** The part of the budget that is split evenly, so that no partition is ever left without. */
    static final double EVEN_SHARE = 0.01;
    /** A partition with nothing waiting keeps this much of its claim, and lends the rest. */
    private static final double IDLE_CLAIM = 0.25;

    /** New URLs get {@code share} of the budget or what revisits leave, as far as they can use it. */
    static PartitionShares of(
            double budget,
            double share,
            List<PartitionStatus> partitions,
            ToDoubleFunction<PartitionStatus> plannedRevisits) {
        double[] revisits = partitions.stream()
                .mapToDouble(partition -> plannedRevisits.applyAsDouble(partition)
                        * (partition.getTotals().getDue() == 0 ? IDLE_CLAIM : 1))
                .toArray();
        double[] firstFetches = partitions.stream()
                .mapToDouble(partition -> DiscoveryShare.rateToClear(partition.getTotals(), Math.min(1, 1 / budget)))
                .toArray();
        double forFirstFetches = scaleToFit(
                firstFetches,
                Math.max(share * budget, budget - Arrays.stream(revisits).sum()));
        double total = forFirstFetches + scaleToFit(revisits, budget - forFirstFetches);

        Map<Integer, Double> rates = new TreeMap<>();
        Map<Integer, Double> discovery = new TreeMap<>();
        for (int i = 0; i < firstFetches.length; i++) {
            int partition = partitions.get(i).getPartition();
            double claim = firstFetches[i] + revisits[i];
            double part = total == 0 ? 1.0 / firstFetches.length : claim / total;
            rates.put(partition, budget * ((1 - EVEN_SHARE) * part + EVEN_SHARE / firstFetches.length));
            // With no revisit due, the claims say nothing of how to share once one is.
            if (firstFetches[i] > 0 && partitions.get(i).getTotals().getDue() > 0) {
                discovery.put(partition, firstFetches[i] / claim);
            }
        }
        return new PartitionShares(Collections.unmodifiableMap(rates), Collections.unmodifiableMap(discovery));
    }

    /** Scales claims down to fit, and returns their sum. */
    private static double scaleToFit(double[] claims, double available) {
        double sum = Arrays.stream(claims).sum();
        if (sum <= available) {
            return sum;
        }
        double fitted = Math.max(0, available);
        Arrays.setAll(claims, i -> fitted == 0 ? 0 : claims[i] * fitted / sum);
        return fitted;
    }
}
