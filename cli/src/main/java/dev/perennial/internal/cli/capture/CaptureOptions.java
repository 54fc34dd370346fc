package dev.perennial.internal.cli.capture;

import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.proto.Link;

/** How one capture is to be made. */
record CaptureOptions(Link start, CaptureSchedule schedule, double confidence, Comparison comparison) {
    /** When two versions of a page count as the same. */
    enum Comparison {
        BYTES,
        TEXT,
        SHINGLES
    }

    String url() {
        return start.getUrl();
    }
}
