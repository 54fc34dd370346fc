package dev.perennial.internal.simulator.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;

/** Seeded webs of pages that change at random, each at its own constant rate. */
public enum SyntheticScenario {
    /** Mean times between changes are spread evenly, on a log scale, from six hours to two years. */
    POISSON,
    /** As Olston and Pandey found: two changing regions in three are churn, and the third a scroll of ten items. */
    CHURN_SCROLL;

    private static final long START_MS = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();
    private static final double DAY = 86_400;
    private static final int PAGES_PER_SITE = 100;

    public ChangeScenario generate(int pages, Duration length, long seed) {
        Random random = new Random(seed);
        long end = START_MS + length.toMillis();
        List<PageHistory> histories = new ArrayList<>();
        List<Double> rates = new ArrayList<>();
        for (int i = 0; i < pages; i++) {
            double slowest = this == POISSON ? 730 * DAY : 60 * DAY;
            double period = DAY / 4 * Math.pow(slowest / (DAY / 4), random.nextDouble());
            ChangingRegion region = this == POISSON
                    ? ChangingRegion.WHOLE
                    : new ChangingRegion((1 + random.nextInt(8)) / 10.0, random.nextInt(3) == 0 ? 10 : 1);
            String url = "https://site" + i / PAGES_PER_SITE + ".example/" + Long.toHexString(random.nextLong());
            histories.add(new PageHistory(url, START_MS, changes(period, end, random), region));
            rates.add(1 / period);
        }
        String name = name().toLowerCase(Locale.ROOT).replace('_', '-');
        return new ChangeScenario(name, histories, end, rates, SitemapBehaviour.NONE);
    }

    private static long[] changes(double period, long end, RandomGenerator random) {
        LongStream.Builder changes = LongStream.builder();
        long time = START_MS;
        while (true) {
            time += 1 + Math.round(-1000 * period * Math.log(1 - random.nextDouble()));
            if (time > end) {
                return changes.build().toArray();
            }
            changes.add(time);
        }
    }
}
