package dev.perennial.internal.policy;

import dev.perennial.internal.policy.VisitTiming.Cause;
import dev.perennial.internal.policy.estimate.SitemapTrust;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import java.util.Optional;

/** The waits of pages that are failing, forbidden, gone or moved. No price bears on them. */
final class RecheckIntervals {
    private static final double FIRST_RETRY = 15;
    private static final double DAY = 86_400;
    private static final double MONTH = 30 * DAY;

    private RecheckIntervals() {}

    /** Empty for a page whose last visit showed it live. */
    static Optional<VisitTiming> time(PageState page, SiteModel site, IntervalLimits limits) {
        double fixed = page.getFixedIntervalMs() / 1e3;
        double longest = Math.min(MONTH, fixed > 0 ? fixed : limits.max());
        int earlierFailures = Math.max(0, page.getFailures() - 1);
        if (page.getModel().getBarred()) {
            return Optional.of(
                    VisitTiming.recheck(Math.min(longest, DAY * Math.pow(2, earlierFailures)), Cause.BARRED));
        }
        if (page.getFailures() > 0) {
            double first = Math.min(FIRST_RETRY, 2 * limits.min());
            return Optional.of(
                    VisitTiming.recheck(Math.min(longest, first * Math.pow(3, earlierFailures)), Cause.RETRY));
        }
        if (page.getPresence() == Presence.PRESENCE_LIVE) {
            return Optional.empty();
        }
        return Optional.of(fixed > 0 ? VisitTiming.recheck(fixed, Cause.FIXED) : absent(page, site, limits));
    }

    /** A page that has just gone may be back soon; one that never was there is hardly worth asking for. */
    private static VisitTiming absent(PageState page, SiteModel site, IntervalLimits limits) {
        ChangeModel model = page.getModel();
        boolean wanted = page.hasStored() || page.getRole() == PageRole.PAGE_ROLE_SEED;
        double first = wanted && page.getPresence() == Presence.PRESENCE_GONE ? 4 * limits.min() : MONTH;
        double absence = model.getChangedMs() == 0 ? 0 : (page.getObservedMs() - model.getChangedMs()) / 1e3;
        VisitTiming timing = VisitTiming.recheck(limits.clamp(Math.max(first, 3 * absence)), Cause.ABSENT);
        boolean announced = model.getClaimedMs() != 0 && SitemapTrust.trust(site) > 0.1;
        return announced ? timing.after(limits.clamp(absence), Cause.CLAIMED) : timing;
    }
}
