package dev.perennial.internal.policy.capture;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * A page to capture. The natural order is coldest (slowest to change) first, and by URL among equals.
 *
 * @param rate its changes in the time of one request, which is a slot
 */
public record CaptureCandidate(String url, double rate) implements Comparable<CaptureCandidate> {
    public CaptureCandidate {
        if (!(rate >= 0) || Double.isInfinite(rate)) {
            throw new IllegalArgumentException(rate + " is not a rate");
        }
    }

    @Override
    public int compareTo(CaptureCandidate other) {
        int byRate = Double.compare(rate, other.rate);
        return byRate != 0 ? byRate : url.compareTo(other.url);
    }

    static List<CaptureCandidate> hottestFirst(Collection<CaptureCandidate> pages) {
        return pages.stream().sorted(Comparator.reverseOrder()).toList();
    }
}
