package dev.perennial.internal.policy.shape;

import dev.perennial.internal.proto.LinkTrace;

/** What the first fetch of a URL showed, and how much that speaks against its shape. */
public enum FirstFetch {
    PRODUCTIVE(0, 0),
    /** It had nothing new, or was an error page. */
    THIN(0, 0),
    REDIRECT_TO_KNOWN(1, 20),
    DUPLICATE(3, 20),
    COPY(3, 12),
    VIEW(4, 8),
    DISOWNED(15, 20);

    /** Barren pages in a row after which a link is suspect, whatever it looks like. */
    private static final int LONG_RUN = 8;

    /** A revision or a session that shows nothing new. */
    private static final int WITH_TOKEN = 15;

    private final int withoutQuery;
    private final int withQuery;

    FirstFetch(int withoutQuery, int withQuery) {
        this.withoutQuery = withoutQuery;
        this.withQuery = withQuery;
    }

    /** Whether it only showed another page again, or a page that its site disowns. */
    public boolean isSecondary() {
        return withQuery > 0;
    }

    /**
     * What it adds to its shape's debt. Real pages can be thin too, so that counts only for a URL that looks generated.
     */
    int cost(UrlShape shape, LinkTrace trace) {
        if (this == PRODUCTIVE) {
            return 0;
        }
        int thin = !isSuspect(shape, trace) ? 0 : shape.parameters() >= 2 ? 2 : 1;
        return Math.max(shape.hasToken() ? WITH_TOKEN : thin, shape.parameters() > 0 ? withQuery : withoutQuery);
    }

    static boolean isSuspect(UrlShape shape, LinkTrace trace) {
        return trace.getBarrenRun() >= LONG_RUN
                || (trace.getBarrenRun() > 0 && (shape.parameters() >= 2 || shape.isDated()));
    }
}
