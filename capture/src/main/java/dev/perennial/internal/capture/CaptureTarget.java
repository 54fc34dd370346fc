package dev.perennial.internal.capture;

import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageVersion;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One URL of a capture, and what has become of it. */
final class CaptureTarget {
    enum Kind {
        /** Read before the plan is made. */
        SITEMAP,
        /** Has its slots in the plan. */
        PLANNED,
        /** A requisite on another host, fetched once beside the plan. */
        OFFSITE
    }

    /** A few referrers are enough to find a short path from the start, and all would be too many to keep. */
    private static final int MOST_REFERRERS = 4;

    final Kind kind;
    final List<CaptureTarget> referrers = new ArrayList<>(1);
    Link link;
    ChangeRates.Rate rate = ChangeRates.Rate.NONE;

    @Nullable
    VisitResult visit;

    @Nullable
    VisitResult revisit;

    CaptureTarget(Kind kind, Link link) {
        this.kind = kind;
        this.link = link;
    }

    String url() {
        return link.getUrl();
    }

    String host() {
        return PageUrls.hostOf(url());
    }

    /** Takes in another link to it. */
    void foundAgain(Link other) {
        if (visit == null && (other.getDepth() < link.getDepth() || (other.hasHint() && !link.hasHint()))) {
            Link.Builder better = link.toBuilder().setDepth(Math.min(link.getDepth(), other.getDepth()));
            link = (other.hasHint() ? better.setHint(other.getHint()) : better).build();
        }
    }

    void referredBy(CaptureTarget referrer) {
        boolean fromStart = referrer.link.getRole() == PageRole.PAGE_ROLE_SEED;
        if ((fromStart || referrers.size() < MOST_REFERRERS) && !referrers.contains(referrer)) {
            referrers.add(referrer);
        }
    }

    /** What it showed at its visit, if anything. */
    Optional<PageVersion> visitedVersion() {
        return Optional.ofNullable(visit).map(VisitResult::version);
    }
}
