package dev.perennial.internal.capture;

import dev.perennial.internal.proto.PageVersion;
import dev.perennial.internal.proto.VisitStatus;
import org.jspecify.annotations.Nullable;

/**
 * What came of one visit.
 *
 * @param timeMs when its last request began; 0 if it never reached a fetcher
 * @param detail the cause of a failure, for people
 * @param version absent if the page showed nothing
 */
record VisitResult(
        long timeMs,
        VisitStatus status,
        String detail,
        @Nullable PageVersion version) {
    static VisitResult failed(String detail) {
        return new VisitResult(0, VisitStatus.VISIT_STATUS_UNSPECIFIED, detail, null);
    }

    /** Whether the page is known not to be there, as opposed to out of reach. */
    boolean isAbsent() {
        return status == VisitStatus.VISIT_STATUS_GONE || status == VisitStatus.VISIT_STATUS_REDIRECT;
    }

    /** Why it gave no page. A version that is no page came by a redirect to one that the capture has. */
    String skipReason() {
        return switch (status) {
            case VISIT_STATUS_GONE -> "not_found";
            case VISIT_STATUS_ROBOTS_DENIED -> "robots_denied";
            case VISIT_STATUS_REDIRECT -> "redirect";
            default -> version != null ? "redirect" : detail.equals(HeldHost.REFUSED) ? "refused" : "failed";
        };
    }
}
