package dev.perennial.internal.policy.discovery;

/**
 * The part of the fetches that goes to new URLs while revisits wait too.
 *
 * @param onSite of one site's fetches, which is the part of the whole crawl's
 * @param inPartition of one partition's budget, which is more where the new URLs are and less elsewhere
 */
public record DiscoverySplit(double onSite, double inPartition) {
    public static final DiscoverySplit EVEN = new DiscoverySplit(0.5, 0.5);
}
