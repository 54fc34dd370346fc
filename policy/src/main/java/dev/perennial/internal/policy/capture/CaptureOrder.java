package dev.perennial.internal.policy.capture;

import java.util.List;
import java.util.Optional;

/** The order of one capture: a visit to every page, and then any revisits. */
public interface CaptureOrder {
    /** Adds a page that has just been found. No page is added twice. */
    void add(CaptureCandidate page);

    /** The next page to visit. Empty while none is waiting. */
    Optional<CaptureCandidate> next();

    /** In order. To be asked once, after the last visit. */
    List<CaptureCandidate> revisits();
}
