package dev.perennial.internal.bench.crawl;

import java.util.Locale;

/** What can be measured. */
enum MeasuredCrawler {
    EMBEDDED,
    CLUSTER,
    BUBING,
    HERITRIX;

    boolean isPeer() {
        return this == BUBING || this == HERITRIX;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
