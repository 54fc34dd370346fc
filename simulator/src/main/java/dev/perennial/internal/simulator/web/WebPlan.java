package dev.perennial.internal.simulator.web;

import java.time.Duration;

/**
 * The shape of a synthetic web. The same plan always gives the same web.
 *
 * @param pages on each site, not counting forbidden pages and stories
 * @param staticShare of the pages, which never change
 * @param fastest the mean time between changes of the other pages is spread from this to {@code slowest}, evenly in
 *     its logarithm
 * @param noisyShare of the sites, whose pages show a clock and an advert that differ on every request
 * @param newsShare of the sites, whose front page announces stories that appear and later vanish
 */
public record WebPlan(
        long seed,
        int sites,
        int pages,
        double staticShare,
        Duration fastest,
        Duration slowest,
        double noisyShare,
        double newsShare) {

    public WebPlan {
        if (sites < 1 || pages < 1 || fastest.toMillis() < 1 || slowest.compareTo(fastest) < 0) {
            throw new IllegalArgumentException("a web needs sites, pages, and 1 ms <= fastest <= slowest");
        }
    }

    /** A web with some of everything. */
    public static WebPlan of(long seed, int sites, int pages) {
        return new WebPlan(seed, sites, pages, 0.5, Duration.ofSeconds(1), Duration.ofHours(1), 0.25, 0.25);
    }

    public WebPlan withChanges(double neverChanging, Duration shortest, Duration longest) {
        return new WebPlan(seed, sites, pages, neverChanging, shortest, longest, noisyShare, newsShare);
    }

    public WebPlan withNoise(double share) {
        return new WebPlan(seed, sites, pages, staticShare, fastest, slowest, share, newsShare);
    }

    public WebPlan withNews(double share) {
        return new WebPlan(seed, sites, pages, staticShare, fastest, slowest, noisyShare, share);
    }
}
