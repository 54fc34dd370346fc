package dev.perennial.internal.simulator.replay;

import java.util.Arrays;

/** When one page was created and when it changed. Only the {@link FreshnessScorer} and sitemaps may look at the changes. */
public final class PageHistory {
    private final String url;
    private final long createdMs;
    private final long[] changesMs;
    private final ChangingRegion region;

    /** The changes ascend, and come after the creation. */
    public PageHistory(String url, long createdMs, long[] changesMs, ChangingRegion region) {
        this.url = url;
        this.createdMs = createdMs;
        this.changesMs = changesMs.clone();
        this.region = region;
    }

    public String url() {
        return url;
    }

    public long createdMs() {
        return createdMs;
    }

    /** Its changes a second in hindsight, for judging a prediction. */
    public double rateUntil(long endMs) {
        return versionAt(endMs) * 1e3 / (endMs - createdMs);
    }

    ChangingRegion region() {
        return region;
    }

    int changes() {
        return changesMs.length;
    }

    long changeMs(int index) {
        return changesMs[index];
    }

    /** The number of changes up to and including a moment. */
    int versionAt(long timeMs) {
        int found = Arrays.binarySearch(changesMs, timeMs);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
