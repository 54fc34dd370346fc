package dev.perennial.internal.policy.order;

import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.Totals;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Divides the page limit among partitions, so that together they hold the best pages. Each partition works it out for
 * itself from the counts that all have published.
 */
public final class PartitionQuotas {
    private PartitionQuotas() {}

    /** How many of the best {@code pageLimit} URLs each partition has. Quota that nobody needs is divided equally. */
    public static long[] target(List<Totals> partitions, long pageLimit) {
        int count = partitions.size();
        NavigableMap<Integer, long[]> byPriority = new TreeMap<>(Comparator.reverseOrder());
        for (int i = 0; i < count; i++) {
            int partition = i;
            LevelCounts levels = partitions.get(i).getLevels();
            // A kept page ranks just below the excluded ones that would replace it.
            levels.getMembersMap()
                    .forEach((priority, pages) -> byPriority
                            .computeIfAbsent(2 * (priority / 2 + UrlPriority.MARGIN) - 1, unused -> new long[count])[
                            partition] += pages);
            levels.getOutsideMap()
                    .forEach((level, pages) ->
                            byPriority.computeIfAbsent(2 * level, unused -> new long[count])[partition] += pages);
        }
        long[] quotas = new long[count];
        long left = pageLimit;
        for (long[] equals : byPriority.values()) {
            left -= grant(quotas, equals, left);
        }
        long[] spare = new long[count];
        Arrays.fill(spare, left);
        grant(quotas, spare, left);
        return quotas;
    }

    /** What each may hold now: a partition grows only into quota that others have already given up. */
    public static long[] allowed(List<Totals> partitions, long pageLimit) {
        long[] quotas = target(partitions, pageLimit);
        long[] growth = new long[quotas.length];
        long free = pageLimit;
        for (int i = 0; i < quotas.length; i++) {
            long pages = partitions.get(i).getPages();
            growth[i] = Math.max(0, quotas[i] - pages);
            quotas[i] -= growth[i];
            free -= pages;
        }
        grant(quotas, growth, Math.max(0, free));
        return quotas;
    }

    /** Meets the claims, in proportion if they exceed the supply, and returns how much that took. */
    private static long grant(long[] quotas, long[] claims, long supply) {
        long total = Arrays.stream(claims).sum();
        BigInteger given = BigInteger.valueOf(Math.min(total, supply));
        long claimed = 0;
        long granted = 0;
        for (int i = 0; i < claims.length && total > 0; i++) {
            claimed += claims[i];
            long upToHere = given.multiply(BigInteger.valueOf(claimed))
                    .divide(BigInteger.valueOf(total))
                    .longValue();
            quotas[i] += upToHere - granted;
            granted = upToHere;
        }
        return granted;
    }
}
