package dev.perennial.internal.simulator.replay;

/** What each site's sitemap says about when its pages changed. */
public enum SitemapBehaviour {
    NONE,
    TRUTHFUL,
    /** Stamps every page with the time of the request. */
    ALWAYS_NOW,
    /** Truthful for the first third of the run, and never updated after that. */
    ABANDONED
}
