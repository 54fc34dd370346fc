package dev.perennial.internal.capture;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.proto.Link;

/** How one capture is to be made. */
public record CaptureOptions(Link start, CaptureSchedule schedule, double confidence, Comparison comparison) {
    /** When two versions of a page count as the same. */
    public enum Comparison {
        BYTES,
        TEXT,
        SHINGLES
    }

    public CaptureOptions {
        if (CaptureFrontier.isRobots(WebUrl.parse(start.getUrl()).orElseThrow())) {
            throw new InputException("robots.txt is no page; start from one, such as the site's front page");
        }
    }

    String url() {
        return start.getUrl();
    }
}
