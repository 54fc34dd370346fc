package dev.perennial.internal.policy;

/**
 * When to visit a page next, and why.
 *
 * @param interval the seconds between visits that the page is counted for
 * @param delay the seconds from the last visit to the next, which signals can make shorter
 */
record VisitTiming(double interval, double delay, Cause cause, DemandBin bin) {
    enum Cause {
        FIXED("The operator has fixed its interval."),
        RETRY("It is tried again after a wait that grows with each failure."),
        BARRED("Now and then it is checked whether it may be fetched after all."),
        ABSENT("It is checked ever more rarely, in case it returns."),
        SHORTEST("It would be visited sooner but for --min-interval."),
        LONGEST("It would wait longer but for --max-interval."),
        LEARNING("It is visited soon because little is known about it yet."),
        LIKELY_CHANGED("It is visited once it has more likely changed than not."),
        WORTH("It is visited once a change is likely enough to be worth the fetch."),
        YIELD("It is visited for its yield: it leads to new pages that no better page leads to."),
        SCOUTING("It keeps changing, so a few early visits will show whether it leads to new pages."),
        TOO_FAST("It changes too fast to keep fresh within the budget, so it is only sampled."),
        SITE_BUSY("Its site is at its politeness limit, so visits to it have been spread out."),
        LISTED("It can wait, since its sitemap or feed has proved reliable and reports no change."),
        SECOND_FETCH("A prompt second fetch will show whether its changes are noise."),
        RHYTHM("It changes on a timetable, so it is visited just after a change is due."),
        RHYTHM_CHECK("It is visited just before a change is due, to check that it still keeps its timetable."),
        PROBE("It has changed at nearly every visit, so an early look will show how fast it really is."),
        NEIGHBOURS("It is visited early because pages near it have changed."),
        CLAIMED("It is visited early because a sitemap or feed says that it has changed.");

        private final String text;

        Cause(String text) {
            this.text = text;
        }

        /** Whether the visit is informative only if it is made on time. */
        boolean isExact() {
            return this == RHYTHM_CHECK || this == PROBE;
        }

        boolean isForDiscovery() {
            return this == YIELD || this == SCOUTING;
        }

        String text() {
            return text;
        }
    }

    /** For a page with no copy to keep fresh. */
    static VisitTiming recheck(double seconds, Cause cause) {
        return new VisitTiming(seconds, seconds, cause, new DemandBin(DemandBin.Kind.FIXED, seconds, 1, 0));
    }

    VisitTiming after(double seconds, Cause why) {
        return new VisitTiming(interval, seconds, why, bin);
    }
}
