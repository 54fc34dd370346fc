package dev.perennial.internal.scheduler.site;

/** One of a site's queues of pages. The numbers are part of the stored format. */
public record SiteQueue(int number) {
    public static final int URGENCIES = 8;

    /** Pages that await their first fetch, in the order of their discovery. */
    public static final SiteQueue NEW = new SiteQueue(0);

    /** The short queue: revisits that have just fallen due, in the order of their due times. */
    public static final SiteQueue TIMELY = new SiteQueue(9);

    /** Aliases that are fetched again soon, and those that wait long: records with a URL and a due time. */
    public static final SiteQueue RECENT_ALIASES = new SiteQueue(12);

    public static final SiteQueue SETTLED_ALIASES = new SiteQueue(13);

    /** Visits that the operator asked for. */
    public static final SiteQueue REQUESTED = new SiteQueue(10);

    /**
     * Pages whose lease ended before it reached them. They go first, since only a lease's first page is sure of its
     * visit.
     */
    public static final SiteQueue RETURNED = new SiteQueue(11);

    /** Revisits that are overdue, or did not fit in the short queue. */
    public static SiteQueue late(int urgency) {
        return new SiteQueue(1 + urgency);
    }

    /** The URLs that wait at a priority level: records with nothing but a URL, of which some are out of date. */
    public static SiteQueue waiting(int level) {
        return new SiteQueue(256 + level);
    }

    /** Pages that came up while the origin with this index had no robots rules. */
    public static SiteQueue awaitingRobots(int origin) {
        return new SiteQueue(16 + origin);
    }

    /** Pages that came up while the failing part with this index was backing off. */
    public static SiteQueue failing(int part) {
        return new SiteQueue(64 + part);
    }

    /** The URLs that the rule with this index holds back: records with nothing but a URL, of which some are out of date. */
    public static SiteQueue held(int rule) {
        return new SiteQueue(512 + rule);
    }

    /** Those that grow without bound are, or one collection's backlog would hold up the pages of all others. */
    boolean isSplitByCollection() {
        return number <= URGENCIES;
    }
}
