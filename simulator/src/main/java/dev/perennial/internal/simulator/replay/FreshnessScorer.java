package dev.perennial.internal.simulator.replay;

import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;

/** Stands between a crawler and the scenario: it answers each visit with what that would show, and keeps the score. */
public final class FreshnessScorer {
    /** Told of every revisit. */
    public interface Listener {
        void visited(int page, long timeMs);
    }

    private final ChangeScenario scenario;
    private final Listener listener;
    private final int[] versions;
    private final long[] scoredToMs;
    private long fetches;
    private long captured;
    private double staleMs;
    private double fragmentMs;
    private double ageMsSquared;
    private double reportedSum;
    private double reportedWeight;

    public FreshnessScorer(ChangeScenario scenario, Listener listener) {
        this.scenario = scenario;
        this.listener = listener;
        versions = new int[scenario.pages().size()];
        scoredToMs = scenario.pages().stream().mapToLong(PageHistory::createdMs).toArray();
    }

    /** Revisits a page and tells whether it has changed. The visits to one page must come in order. */
    public boolean visit(int page, long timeMs) {
        return visit(page, timeMs, timeMs);
    }

    /** For a crawler that shows the new copy only from a later moment. */
    public boolean visit(int page, long timeMs, long publishedMs) {
        if (timeMs < scoredToMs[page] || timeMs > scenario.endMs()) {
            throw new IllegalArgumentException("a visit out of order, at " + timeMs);
        }
        scoreTo(page, Math.min(publishedMs, scenario.endMs()));
        int version = scenario.pages().get(page).versionAt(timeMs);
        boolean changed = version != versions[page];
        versions[page] = version;
        fetches++;
        captured += changed ? 1 : 0;
        listener.visited(page, timeMs);
        return changed;
    }

    /** The fragments of the copy last fetched. */
    LongStream fragments(int page) {
        return scenario.pages().get(page).region().fragments(page, versions[page]);
    }

    /** Fetches a sitemap and returns the time that it gives for each of its pages. */
    long[] readSitemap(List<Integer> pages, long timeMs) {
        fetches++;
        long start = scenario.sitemaps() == SitemapBehaviour.ABANDONED ? scenario.startMs() : timeMs;
        long updated = Math.min(timeMs, start + (scenario.endMs() - start) / 3);
        return pages.stream()
                .map(scenario.pages()::get)
                .mapToLong(page -> {
                    if (scenario.sitemaps() == SitemapBehaviour.ALWAYS_NOW) {
                        return timeMs;
                    }
                    int version = page.versionAt(updated);
                    return version == 0 ? page.createdMs() : page.changeMs(version - 1);
                })
                .toArray();
    }

    void noteReported(double freshness, long pages) {
        reportedSum += freshness * pages;
        reportedWeight += pages;
    }

    public CrawlScore finish() {
        long changes = 0;
        for (int page = 0; page < versions.length; page++) {
            scoreTo(page, scenario.endMs());
            changes += scenario.pages().get(page).changes();
        }
        double total = scenario.pageMs();
        return new CrawlScore(
                fetches,
                staleMs / total,
                fragmentMs / total,
                Duration.ofMillis(Math.round(ageMsSquared / total)),
                changes == 0 ? 1 : (double) captured / changes,
                reportedWeight == 0 ? OptionalDouble.empty() : OptionalDouble.of(reportedSum / reportedWeight));
    }

    private void scoreTo(int page, long toMs) {
        PageHistory history = scenario.pages().get(page);
        long fromMs = scoredToMs[page];
        scoredToMs[page] = toMs;
        ChangingRegion region = history.region();
        for (int missed = 0; missed < region.items() && versions[page] + missed < history.changes(); missed++) {
            long changeMs = history.changeMs(versions[page] + missed);
            if (changeMs >= toMs) {
                return;
            }
            double ageBefore = Math.max(0, fromMs - changeMs);
            double ageAfter = toMs - changeMs;
            fragmentMs += (region.divergence(missed + 1) - region.divergence(missed)) * (ageAfter - ageBefore);
            if (missed == 0) {
                staleMs += ageAfter - ageBefore;
                ageMsSquared += (ageAfter * ageAfter - ageBefore * ageBefore) / 2;
            }
        }
    }
}
