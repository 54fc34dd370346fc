package dev.perennial.internal.capture;

import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Wanted;

/** One request of a capture. */
record CaptureRequest(CaptureTarget target, Purpose purpose, boolean retry) {
    enum Purpose {
        /** The robots.txt of the target's origin, for the sitemaps that it names. */
        ROBOTS,
        VISIT,
        REVISIT
    }

    CaptureRequest(CaptureTarget target, Purpose purpose) {
        this(target, purpose, false);
    }

    String origin() {
        return WebUrl.parse(target.url()).orElseThrow().origin();
    }

    /** Whether the plan cannot go on without it. */
    boolean prepares() {
        return purpose == Purpose.ROBOTS || target.kind == CaptureTarget.Kind.SITEMAP;
    }

    Wanted toWanted(long ticket) {
        // Only once, since the operator's seed also ends a pause that the host has earned.
        boolean fromOperator = purpose == Purpose.ROBOTS && target.link.getFromOperator();
        return Wanted.newBuilder()
                .setTicket(ticket)
                .setLink(target.link.toBuilder().setFromOperator(fromOperator))
                .setRobotsOnly(purpose == Purpose.ROBOTS)
                .build();
    }
}
