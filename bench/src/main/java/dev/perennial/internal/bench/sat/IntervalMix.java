package dev.perennial.internal.bench.sat;

import java.util.stream.IntStream;

/** The two mixes of revisit intervals in Tamura and Kitsuregawa (2011). Intervals and times are in whole units. */
enum IntervalMix {
    ZIPF,
    PEAKED;

    private static final int PEAK = 100;

    /** For each interval from 1 up, the records that have it or a shorter one. Index 0 holds 0. */
    long[] cumulativeCounts(long records, int longest) {
        double total =
                IntStream.rangeClosed(1, longest).mapToDouble(this::weight).sum();
        long[] counts = new long[longest + 1];
        double sum = 0;
        for (int interval = 1; interval <= longest; interval++) {
            sum += weight(interval);
            counts[interval] = Math.round(records * sum / total);
        }
        return counts;
    }

    private double weight(int interval) {
        return this == PEAKED && interval <= PEAK ? (double) interval / (PEAK * PEAK) : 1.0 / interval;
    }
}
