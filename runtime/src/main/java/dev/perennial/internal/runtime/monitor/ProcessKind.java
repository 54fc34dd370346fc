package dev.perennial.internal.runtime.monitor;

import java.util.Locale;

/** What a long-running process is there for, which decides what it depends on and what it measures. */
public enum ProcessKind {
    CRAWL,
    SCHEDULER,
    FETCHER,
    PARSER,
    ESTIMATOR,
    CONSOLE;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The other two read only the layout, as they start. */
    boolean usesStore() {
        return this != FETCHER && this != PARSER;
    }

    boolean fetches() {
        return this == CRAWL || this == FETCHER;
    }

    boolean writesArchive() {
        return this == CRAWL || this == PARSER;
    }

    boolean reportsWholeCrawl() {
        return this == CRAWL || this == SCHEDULER || this == CONSOLE;
    }
}
