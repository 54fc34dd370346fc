package dev.perennial.internal.policy;

/**
 * When to visit a page next, and why.
 *
 * @param interval the seconds between visits that the page is counted for
 * @param delay the seconds from the last visit to the next, which signals can make shorter or longer
 */
record Timing(double interval, double delay, Cause cause, DemandBin bin) {
    enum Cause {
        FIXED("the operator fixed its interval"),
        RETRY("the last visit failed, and retries back off"),
        BARRED("it may not be fetched, which is checked again now and then"),
        ABSENT("it is gone or has moved, which is checked again now and then"),
        SHORTEST("it would be visited sooner but for --min-interval"),
        LONGEST("it would wait longer but for --max-interval"),
        LEARNING("little is known about it yet"),
        LIKELY_CHANGED("by then it will probably have changed"),
        WORTH("by then a visit is worth its price"),
        TOO_FAST("it changes too fast to keep fresh at the present price, so it is only sampled"),
        SITE_BUSY("its site is at its politeness limit, which raises the price of a visit"),
        LISTED("its sitemap or feed has proved reliable and reports no change"),
        SECOND_FETCH("a prompt second fetch will show whether its changes are noise"),
        CLAIMED("a sitemap or feed says that it has changed");

        private final String text;

        Cause(String text) {
            this.text = text;
        }

        String text() {
            return text;
        }
    }

    /** For a page with no copy to keep fresh. */
    static Timing recheck(double seconds, Cause cause) {
        return new Timing(seconds, seconds, cause, new DemandBin(DemandBin.Kind.FIXED, seconds, 1, 0));
    }
}
