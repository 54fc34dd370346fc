package dev.perennial.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.policy.DemandBin.Kind;
import dev.perennial.internal.policy.Timing.Cause;
import dev.perennial.internal.policy.estimate.ChangeCurve;
import dev.perennial.internal.policy.estimate.Claims;
import dev.perennial.internal.policy.estimate.RateBelief;
import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.policy.estimate.Roots;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;

/** Decides how long a page waits. It reads no clock, so asking again with the same knowledge gives the same answer. */
final class Planner {
    private static final double FIRST_RETRY = 15;
    private static final double DAY = 86_400;
    private static final double TOLERANCE = 0.01;

    /** Without a budget, a page waits at most this many times as long as it has been watched. */
    private static final double RAMP = 1.5;

    /** Each so many comparisons on its site let a new page start that ramp one step higher. */
    private static final double RAMP_COMPARISONS = 500;

    /** A sitemap or feed that can be trusted speaks for many pages. */
    private static final double LISTING_WEIGHT = 100;

    private final Aim aim;
    private final RateEstimator estimator;
    private final Limits limits;

    Planner(Aim aim, RateEstimator estimator, Limits limits) {
        this.aim = aim;
        this.estimator = estimator;
        this.limits = limits;
    }

    Timing time(PageState page, SiteModel site, Price price) {
        double fixed = page.getFixedIntervalMs() / 1e3;
        double longest = fixed > 0 ? fixed : limits.max();
        if (page.getModel().getBarred()) {
            return Timing.recheck(Math.min(longest, backOff(DAY, 2, page.getFailures(), 30 * DAY)), Cause.BARRED);
        }
        if (page.getFailures() > 0) {
            double first = Math.min(FIRST_RETRY, 2 * limits.min());
            return Timing.recheck(Math.min(longest, backOff(first, 3, page.getFailures(), 30 * DAY)), Cause.RETRY);
        }
        if (page.getPresence() != Presence.PRESENCE_LIVE) {
            return fixed > 0 ? Timing.recheck(fixed, Cause.FIXED) : absent(page, site);
        }
        RateBelief belief = estimator.belief(page.getModel(), site);
        if (fixed > 0) {
            return new Timing(fixed, fixed, Cause.FIXED, new DemandBin(Kind.FIXED, fixed, 1, rate(belief, fixed)));
        }
        return live(page, belief, site, price);
    }

    private static double backOff(double first, double growth, int failures, double most) {
        return Math.min(most, first * Math.pow(growth, Math.max(0, failures - 1)));
    }

    /** A page that has just gone may be back soon; one that never was there is hardly worth asking for. */
    private Timing absent(PageState page, SiteModel site) {
        ChangeModel model = page.getModel();
        if (model.getClaimedMs() != 0 && Claims.trust(site) > 0.1) {
            return Timing.recheck(limits.min(), Cause.CLAIMED);
        }
        boolean wanted = page.hasStored() || page.getRole() == PageRole.PAGE_ROLE_SEED;
        double first = wanted && page.getPresence() == Presence.PRESENCE_GONE ? 4 * limits.min() : 30 * DAY;
        double absence = model.getChangedMs() == 0 ? 0 : (page.getObservedMs() - model.getChangedMs()) / 1e3;
        return Timing.recheck(limits.clamp(Math.max(first, 3 * absence)), Cause.ABSENT);
    }

    private Timing live(PageState page, RateBelief belief, SiteModel site, Price price) {
        ChangeModel model = page.getModel();
        boolean capped = site.getPrice() > price.level();
        double level = capped ? site.getPrice() : price.level();
        double missed = model.getListed() ? Claims.missed(site) : 1;
        RateBelief unannounced = belief.times(missed);
        boolean listing = page.getRole() == PageRole.PAGE_ROLE_SITEMAP || page.getRole() == PageRole.PAGE_ROLE_FEED;
        double threshold =
                aim.threshold(level) / weight(page) / (listing ? 1 + LISTING_WEIGHT * Claims.trust(site) : 1);
        double interval = solve(page, unannounced, threshold);
        Cause cause = unannounced.changed(interval) > 0.9 && aim == Aim.FRESHNESS ? Cause.TOO_FAST : Cause.WORTH;
        if (!price.budgeted()) {
            double eager = level / weight(page);
            double likely = eager * Roots.reach(unannounced::changed, 0.5, 1e-3, limits.max(), interval, TOLERANCE);
            double start = 2 * limits.min() * (1 + site.getComparisons() / RAMP_COMPARISONS);
            double ramp = level * Math.max(start, RAMP * model.getWatchedS());
            if (Math.min(likely, ramp) < interval) {
                cause = ramp < likely ? Cause.LEARNING : Cause.LIKELY_CHANGED;
                interval = limits.clamp(Math.min(likely, ramp));
            }
        }
        if (interval <= limits.min()) {
            cause = Cause.SHORTEST;
        } else if (interval >= limits.max()) {
            cause = Cause.LONGEST;
        } else if (capped) {
            cause = Cause.SITE_BUSY;
        } else if (cause == Cause.WORTH && missed < 0.5) {
            cause = Cause.LISTED;
        }
        DemandBin bin = new DemandBin(capped ? Kind.CAPPED : Kind.PRICED, interval, level, rate(unannounced, interval));
        // Pages found together would otherwise stay together, in waves that the budget cannot follow.
        double delay = model.getComparisons() == 0 ? interval * (1 - stagger(page, price)) : interval;
        if (wantsSecondFetch(page)) {
            return new Timing(interval, limits.min(), Cause.SECOND_FETCH, bin);
        }
        if (model.getClaimedMs() != 0) {
            double prompted = prompted(belief, solve(page, belief, threshold), Claims.trust(site));
            if (prompted < delay) {
                return new Timing(interval, limits.clamp(prompted), Cause.CLAIMED, bin);
            }
        }
        return new Timing(interval, limits.clamp(delay), cause, bin);
    }

    private double solve(PageState page, RateBelief belief, double threshold) {
        // The guess comes from what the visits showed, since one from the last plan would make plans differ.
        double guess = page.getModel().getComparisons() == 0
                ? threshold
                : page.getModel().getWatchedS() / page.getModel().getComparisons();
        return Roots.reach(t -> aim.worth(belief, t), threshold, limits.min(), limits.max(), guess, TOLERANCE);
    }

    /** When the chance of a change, given a claim, reaches what it would be at the end of a plain interval. */
    private double prompted(RateBelief belief, double interval, double trust) {
        double needed = belief.changed(interval);
        if (trust >= needed) {
            return 0;
        }
        return Roots.reach(
                belief::changed, (needed - trust) / (1 - trust), limits.min(), interval, interval, TOLERANCE);
    }

    /** How many times the worth of an overdue visit has doubled since it fell due. */
    double doublings(PageState page, SiteModel site, long now) {
        double interval = page.getIntervalMs() / 1e3;
        double elapsed = (now - page.getObservedMs()) / 1e3;
        if (page.getPresence() != Presence.PRESENCE_LIVE || page.getFailures() > 0 || interval == 0) {
            return 0;
        }
        if (wantsSecondFetch(page)) {
            return RevisitPolicy.MOST_URGENT;
        }
        double claim = page.getModel().getClaimedMs() == 0 ? 0 : 3 * Claims.trust(site);
        if (elapsed <= interval) {
            return claim;
        }
        RateBelief belief = estimator.belief(page.getModel(), site);
        return claim + Math.log(aim.worth(belief, elapsed) / aim.worth(belief, interval)) / Math.log(2);
    }

    /** The one rate that would leave the page as stale over an interval as it is expected to be. */
    private static double rate(ChangeCurve curve, double interval) {
        double stale = Math.max(1e-12, Math.min(0.9999, curve.staleTime(interval) / interval));
        // Within 2% of the inverse of Poisson.staleness.
        return stale * (2 - stale * (2 + stale) / 3) / (1 - stale) / interval;
    }

    private static double stagger(PageState page, Price price) {
        double uniform =
                (Hashing.murmur3_32_fixed().hashString(page.getUrl(), UTF_8).asInt() >>> 8) / 0x1p24;
        return uniform * (price.budgeted() ? 0.9 : 0.25);
    }

    private static boolean wantsSecondFetch(PageState page) {
        return page.getNoise().getSecondFetchWithinMs() > 0;
    }

    private static double weight(PageState page) {
        return page.getWeight() > 0 ? page.getWeight() : 1;
    }
}
