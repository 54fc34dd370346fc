package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.List;

/** SHARC-Threshold: hottest first, a page gets the shortest free gap if it is then likely enough to stay unchanged. */
final class SharcThreshold {
    private SharcThreshold() {}

    /** The visit order for nested revisits with gaps of 1, 3, 5 and so on. */
    static List<CaptureCandidate> order(List<CaptureCandidate> pages, double confidence) {
        List<CaptureCandidate> hopeful = new ArrayList<>();
        List<CaptureCandidate> hopeless = new ArrayList<>();
        for (CaptureCandidate page : CaptureCandidate.hottestFirst(pages)) {
            (Math.exp(-page.rate() * (2 * hopeful.size() + 1)) > confidence ? hopeful : hopeless).add(page);
        }
        return NestedRevisitOrder.order(hopeless, hopeful);
    }
}
