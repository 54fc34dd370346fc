package dev.perennial.internal.simulator.replay;

import java.time.Duration;
import java.util.List;

/**
 * A web whose whole history is known.
 *
 * @param rates each page's true changes a second; empty for a trace
 */
public record ChangeScenario(
        String name, List<PageHistory> pages, long endMs, List<Double> rates, SitemapBehaviour sitemaps) {
    public ChangeScenario with(SitemapBehaviour other) {
        return new ChangeScenario(name, pages, endMs, rates, other);
    }

    public long startMs() {
        return pages.stream().mapToLong(PageHistory::createdMs).min().orElse(endMs);
    }

    /** The revisits that one visit per live page in this time comes to. */
    public double budget(Duration every) {
        return pageMs() / every.toMillis();
    }

    double pageMs() {
        return pages.stream().mapToDouble(page -> endMs - page.createdMs()).sum();
    }
}
