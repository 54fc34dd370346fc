package dev.perennial.internal.simulator.replay;

import java.time.Duration;
import java.util.OptionalDouble;

/**
 * How one crawl did. Means are over all pages and the time that each was live.
 *
 * @param staleness the share of time that copies differed from the live pages
 * @param fragmentStaleness the same, counting only the share of each page that differed
 * @param versions the share of the versions after the first that were captured
 * @param reportedFreshness the mean of what the crawler's own status said, if it has one
 */
public record CrawlScore(
        long fetches,
        double staleness,
        double fragmentStaleness,
        Duration age,
        double versions,
        OptionalDouble reportedFreshness) {}
