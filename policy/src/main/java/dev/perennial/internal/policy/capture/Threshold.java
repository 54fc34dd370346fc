package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.List;

/** SHARC-Threshold: hottest first, a page gets the shortest free gap if it is then likely enough to stay unchanged. */
final class Threshold {
    private Threshold() {}

    /** The visit order of a pyramid with gaps of 1, 3, 5 and so on. */
    static List<Candidate> order(List<Candidate> pages, double confidence) {
        List<Candidate> hopeful = new ArrayList<>();
        List<Candidate> hopeless = new ArrayList<>();
        for (Candidate page : Candidate.hottestFirst(pages)) {
            (Math.exp(-page.rate() * (2 * hopeful.size() + 1)) > confidence ? hopeful : hopeless).add(page);
        }
        return Pyramid.order(hopeless, hopeful);
    }
}
