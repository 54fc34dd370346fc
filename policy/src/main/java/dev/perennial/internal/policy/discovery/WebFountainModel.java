package dev.perennial.internal.policy.discovery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The model of a growing crawl by Edwards, McCurley and Tomlin (2001). Time passes in periods, every fetch costs the
 * same, and a URL that awaits its first fetch counts as obsolete.
 *
 * @param waiting the URLs that are known and not fetched
 */
public record WebFountainModel(List<Bucket> buckets, double waiting) {
    /** Pages that change alike: each does so in a period with the chance {@code change}. */
    public record Bucket(double pages, double obsolete, double change) {
        /** Those that are obsolete at the end of a period in which none is fetched. */
        double neglected() {
            return (1 - change) * obsolete + change * pages;
        }

        double gainPerFetch() {
            return pages == 0 ? 0 : neglected() / pages;
        }

        /** Of so many periods, those at whose end a page that is fetched in the first is expected to be current. */
        double periodsCurrent(int periods) {
            return change < 1e-9 ? periods : (1 - Math.pow(1 - change, periods)) / change;
        }
    }

    /** The new URLs that each revisit and each first fetch bring, and those submitted from outside in a period. */
    public record Growth(double perRevisit, double perFirstFetch, double submitted) {}

    /** The paper's horizon. */
    public static final int PERIODS = 14;

    /** One period, with so many revisits to each bucket. New pages fall into the buckets as the old ones do. */
    public WebFountainModel after(double[] revisits, double firstFetches, Growth growth) {
        double pages = pages();
        List<Bucket> next = new ArrayList<>(buckets.size());
        double found = growth.submitted() + growth.perFirstFetch() * firstFetches;
        for (int i = 0; i < buckets.size(); i++) {
            Bucket bucket = buckets.get(i);
            next.add(new Bucket(
                    bucket.pages() * (1 + (pages == 0 ? 0 : firstFetches / pages)),
                    bucket.neglected() - revisits[i] * bucket.gainPerFetch(),
                    bucket.change()));
            found += growth.perRevisit() * revisits[i];
        }
        return new WebFountainModel(next, waiting + found - firstFetches);
    }

    /**
     * One period in which new URLs have a share of the fetches. Revisits go to the buckets where they gain most until the
     * horizon, which is a fractional knapsack, and what either kind cannot use passes to the other.
     *
     * @param periodsLeft this one included
     */
    public WebFountainModel after(double fetches, double share, Growth growth, int periodsLeft) {
        double left = fetches - Math.min(waiting, share * fetches);
        double[] gains = buckets.stream()
                .mapToDouble(bucket -> bucket.gainPerFetch() * bucket.periodsCurrent(periodsLeft))
                .toArray();
        List<Integer> byGain = IntStream.range(0, gains.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -gains[i]))
                .toList();
        double[] revisits = new double[gains.length];
        for (int i : byGain) {
            revisits[i] = Math.min(left, buckets.get(i).pages());
            left -= revisits[i];
        }
        return after(revisits, Math.min(waiting, share * fetches + left), growth);
    }

    /**
     * The obsolete pages summed over some periods with equal weights, which is the paper's first strategy.
     * Unlike there, URLs that come to light on the way are no cost: they were missing before, and holding them against
     * the fetch that shows them would stop a young crawl from growing.
     */
    public double cost(double fetches, double share, Growth growth, int periods) {
        double cost = 0;
        WebFountainModel state = this;
        for (int left = periods; left > 0; left--) {
            state = state.after(fetches, share, growth, left);
            cost += state.obsolete() + waiting - (state.pages() - pages());
        }
        return cost;
    }

    public double obsolete() {
        return buckets.stream().mapToDouble(Bucket::obsolete).sum();
    }

    private double pages() {
        return buckets.stream().mapToDouble(Bucket::pages).sum();
    }
}
