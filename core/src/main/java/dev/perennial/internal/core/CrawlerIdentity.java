package dev.perennial.internal.core;

/** How the crawler names itself to sites. */
public final class CrawlerIdentity {
    /** In the User-Agent, and what robots.txt and robots meta tags address it by. */
    public static final String TOKEN = "perennial";

    /** The release without its patch number. */
    public static final String VERSION = "0.1";

    private CrawlerIdentity() {}
}
