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
 * Divides the size of the collection among partitions, so that together they hold the best pages. Each partition works
 * it out for itself from the counts that all have published.
 */
public final class PartitionQuotas {
    private PartitionQuotas() {}

    /** How many of the best {@code size} URLs each partition has. Room that nobody needs is divided equally. */
    public static long[] deserved(List<Totals> partitions, long size) {
        int count = partitions.size();
        NavigableMap<Integer, long[]> byMerit = new TreeMap<>(Comparator.reverseOrder());
        for (int i = 0; i < count; i++) {
            int partition = i;
            LevelCounts levels = partitions.get(i).getLevels();
            // A member ranks just below the outsiders that would replace it.
            levels.getMembersMap()
                    .forEach(
                            (rung, pages) -> byMerit.computeIfAbsent(
                                            2 * (rung / 2 + UrlPriority.MARGIN) - 1, unused -> new long[count])[
                                    partition] += pages);
            levels.getOutsideMap()
                    .forEach((level, pages) ->
                            byMerit.computeIfAbsent(2 * level, unused -> new long[count])[partition] += pages);
        }
        long[] quotas = new long[count];
        long left = size;
        for (long[] equals : byMerit.values()) {
            left -= grant(quotas, equals, left);
        }
        long[] spare = new long[count];
        Arrays.fill(spare, left);
        grant(quotas, spare, left);
        return quotas;
    }

    /** What each may hold now: a partition grows only into room that others have already given up. */
    public static long[] allowed(List<Totals> partitions, long size) {
        long[] quotas = deserved(partitions, size);
        long[] growth = new long[quotas.length];
        long free = size;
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
