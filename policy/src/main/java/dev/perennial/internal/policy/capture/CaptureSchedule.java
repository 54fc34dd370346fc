package dev.perennial.internal.policy.capture;

import java.util.List;

/** The SHARC strategies (Denev, "Models and Methods for Web Archive Crawling", 2012). */
public enum CaptureSchedule {
    /** One visit a page, with the least blur. */
    SHARP,
    /** The most pages expected to be unchanged at their revisit. */
    SELECTIVE,
    /** Low blur, with revisits that detect changes. */
    REVISITS,
    /** The most pages that are unchanged with a given confidence, revisiting in reverse. */
    THRESHOLD,
    /** The same aim, with a revisit slot of its own for each page. */
    INTERVALS;

    /** The innermost page is fetched twice like any other, or its coherence would be claimed without evidence. */
    private static final int INNER_GAP = 1;

    /**
     * Plans offline if more than the start page is known.
     *
     * @param expected how many pages the site is thought to have; it is raised as more are found
     * @param confidence for {@link #THRESHOLD} and {@link #INTERVALS}
     */
    public CaptureOrder begin(List<CaptureCandidate> known, int expected, double confidence) {
        boolean offline = isOffline(known.size());
        CaptureOrder captureOrder = switch (this) {
            case SHARP -> new SharcOrganPipe(expected, false);
            case REVISITS -> new SharcOrganPipe(expected, true);
            case SELECTIVE ->
                offline
                        ? new NestedRevisitOrder(pages -> SharcSelectiveOffline.order(pages, INNER_GAP))
                        : new SharcSelectiveOnline(expected, INNER_GAP);
            case THRESHOLD -> new NestedRevisitOrder(pages -> SharcThreshold.order(pages, confidence));
            case INTERVALS ->
                offline
                        ? new SharcIntervalsOffline(confidence, INNER_GAP)
                        : new SharcIntervalsOnline(expected, confidence);
        };
        known.forEach(captureOrder::add);
        return captureOrder;
    }

    public static boolean isOffline(int known) {
        return known > 1;
    }
}
