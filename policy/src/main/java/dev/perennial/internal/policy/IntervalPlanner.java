package dev.perennial.internal.policy;

import dev.perennial.internal.policy.DemandBin.Kind;
import dev.perennial.internal.policy.VisitTiming.Cause;
import dev.perennial.internal.policy.discovery.YieldEstimator;
import dev.perennial.internal.policy.estimate.ChangePeriod;
import dev.perennial.internal.policy.estimate.DailyPattern;
import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.policy.estimate.RateDistribution;
import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.policy.estimate.RootFinder;
import dev.perennial.internal.policy.estimate.SimilarUrlChanges;
import dev.perennial.internal.policy.estimate.SitemapTrust;
import dev.perennial.internal.policy.longevity.LongevityPolicy;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import java.util.Optional;

/** Decides how long a page waits. It reads no clock, so asking again with the same knowledge gives the same answer. */
final class IntervalPlanner {
    private static final double TOLERANCE = 0.01;

    /** Without a budget, a page waits at most this many times as long as it has been watched. */
    private static final double RAMP = 1.5;

    /** Each so many comparisons on its site let a new page start that ramp one step higher. */
    private static final double RAMP_COMPARISONS = 500;

    /** A sitemap or feed that can be trusted speaks for many pages. */
    private static final double LISTING_WEIGHT = 100;

    /**
     * Rare visits that always find a change cannot tell a hopeless page from one that changes on the hour. So this share
     * of them comes after about the shortest time for which a copy has to stay fresh to be worth its fetch.
     */
    private static final double PROBES = 0.2;

    /** A page that is missing altogether counts as so many stale ones. */
    private static final double FIND_WEIGHT = 4;
    /** Until it has led to a new page, one that is too fast waits at most this many times as long as it was watched. */
    private static final double SCOUTING_RAMP = 2;
    /** A hub's interval is short, so a wait in a queue costs it more than it does others. */
    private static final int YIELD_URGENCY = 3;

    private final RevisitAim aim;
    private final RateEstimator estimator;
    private final LongevityPolicy longevity;
    private final IntervalLimits limits;
    private final boolean seeksYield;

    private record Wait(double seconds, Cause cause) {}

    IntervalPlanner(
            RevisitAim aim,
            RateEstimator estimator,
            LongevityPolicy longevity,
            IntervalLimits limits,
            boolean seeksYield) {
        this.aim = aim;
        this.estimator = estimator;
        this.longevity = longevity;
        this.limits = limits;
        this.seeksYield = seeksYield;
    }

    VisitTiming time(PageState page, SiteModel site, FetchPrice price) {
        Optional<VisitTiming> recheck = RecheckIntervals.time(page, site, limits);
        if (recheck.isPresent()) {
            return recheck.get();
        }
        RateDistribution belief = estimator.belief(page.getModel(), site);
        double fixed = page.getFixedIntervalMs() / 1e3;
        if (fixed > 0) {
            double rate = PoissonModel.changesFor(belief.staleTime(fixed) / fixed) / fixed;
            return new VisitTiming(fixed, fixed, Cause.FIXED, new DemandBin(Kind.FIXED, fixed, 1, rate));
        }
        VisitTiming timing = prompted(priced(page, belief, site, price), page, belief, site, price);
        return timing.after(limits.clamp(timing.delay()), timing.cause());
    }

    /** The worth that a visit to the page must reach at a price. */
    double threshold(PageState page, SiteModel site, double price) {
        boolean listing = page.getRole() == PageRole.PAGE_ROLE_SITEMAP || page.getRole() == PageRole.PAGE_ROLE_FEED;
        return aim.threshold(price)
                / PageWeight.of(page)
                / (listing ? 1 + LISTING_WEIGHT * SitemapTrust.trust(site) : 1);
    }

    /** How many times the worth of a visit has doubled beyond what made it due. */
    double doublings(PageState page, SiteModel site, long now) {
        ChangeModel model = page.getModel();
        double interval = page.getIntervalMs() / 1e3;
        if (page.getPresence() != Presence.PRESENCE_LIVE || page.getFailures() > 0 || interval == 0) {
            return 0;
        }
        if (wantsSecondFetch(page)) {
            return RevisitPolicy.MOST_URGENT;
        }
        double elapsed = Math.max(0, now - page.getObservedMs()) / 1e3;
        RateDistribution belief = estimator.belief(model, site);
        double ratio = elapsed > interval ? aim.worth(belief, elapsed) / aim.worth(belief, interval) : 1;
        double signalled = signalled(model, site);
        if (signalled > 0) {
            // Worth grows about as the square of the chance of a change.
            double unaided = belief.changed(Math.max(elapsed, interval));
            ratio *= Math.pow(Math.max(1, (signalled + (1 - signalled) * belief.changed(elapsed)) / unaided), 2);
        }
        int punctuality = ChangePeriod.of(model).isPresent() ? PeriodicVisits.URGENCY : isHub(page) ? YIELD_URGENCY : 0;
        return Math.log(ratio) / Math.log(2) + punctuality;
    }

    private VisitTiming priced(PageState page, RateDistribution belief, SiteModel site, FetchPrice price) {
        ChangeModel model = page.getModel();
        boolean capped = site.getPrice() > price.level();
        double level = capped ? site.getPrice() : price.level();
        double missed = model.getListed() ? SitemapTrust.missed(site) : 1;
        RateDistribution unannounced = belief.times(missed);
        double threshold = threshold(page, site, level);
        Wait wait = worthwhile(model, unannounced, threshold);
        if (!model.getDailyPattern().isEmpty()) {
            unannounced = unannounced.times(DailyPattern.activity(model, page.getObservedMs() / 1e3, wait.seconds()));
            wait = worthwhile(model, unannounced, threshold);
        }
        if (!price.budgeted()) {
            wait = eager(wait, page, unannounced, site, level);
        }
        wait = discovering(wait, page, level);
        double interval = limits.clamp(wait.seconds());
        double delay = interval;
        double staleness = unannounced.staleTime(interval) / interval;
        if (missed < 1) {
            staleness += (1 - staleness) * (1 - missed) * awaitingAnnounced(model, belief, threshold);
        }
        Cause cause = explain(wait, capped, missed);
        Optional<PeriodicVisits> rhythmic = PeriodicVisits.plan(page, unannounced, interval, aim, threshold, limits);
        if (rhythmic.isPresent()) {
            interval = rhythmic.get().interval();
            delay = rhythmic.get().delay();
            staleness = rhythmic.get().staleness();
            cause = rhythmic.get().cause();
        } else if (wait.cause() == Cause.TOO_FAST && model.getComparisons() > 0) {
            double chance = DeterministicJitter.of(page.getUrl(), page.getObservedMs()) / PROBES;
            if (chance < 1) {
                delay = Math.min(delay, threshold * (1 + 3 * chance));
                cause = Cause.PROBE;
            }
        } else if (model.getComparisons() == 0) {
            // Pages found together would otherwise stay together, in waves that the budget cannot follow.
            delay *= 1 - DeterministicJitter.of(page.getUrl(), 0) * (price.budgeted() ? 0.9 : 0.25);
        }
        double counted = limits.clamp(interval * (1 - site.getHaste()));
        DemandBin bin = new DemandBin(
                capped
                        ? Kind.CAPPED
                        : aim == RevisitAim.FRESHNESS && !wait.cause().isForDiscovery() ? Kind.CURVED : Kind.PRICED,
                counted,
                level,
                PoissonModel.changesFor(staleness) / counted);
        return new VisitTiming(interval, delay, cause, bin);
    }

    /** Shortens a wait for the new pages that a page leads to, or that one which is being given up may lead to. */
    private Wait discovering(Wait wait, PageState page, double level) {
        double toFind = waitToFind(page, level);
        if (toFind < wait.seconds()) {
            return new Wait(toFind, Cause.YIELD);
        }
        if (!seeksYield || wait.cause() != Cause.TOO_FAST || !page.getLinksOnSite() || page.hasPageYield()) {
            return wait;
        }
        double scout = Math.max(
                aim.threshold(level) / PageWeight.standing(page),
                SCOUTING_RAMP * page.getModel().getWatchedS());
        return scout < wait.seconds() ? new Wait(scout, Cause.SCOUTING) : wait;
    }

    /** Infinite for a page that leads to nothing new of its own. */
    private double waitToFind(PageState page, double level) {
        double finds = seeksYield ? YieldEstimator.ownRate(page) : 0;
        return finds == 0
                ? Double.POSITIVE_INFINITY
                : aim.waitToFind(finds * FIND_WEIGHT * PageWeight.standing(page), aim.threshold(level));
    }

    /** Whether the page's interval was set by its yield, to within the rounding of its bin. */
    private boolean isHub(PageState page) {
        return page.hasPageYield()
                && waitToFind(page, DemandBin.decode(page.getDemandBin()).price()) <= 1.1e-3 * page.getIntervalMs();
    }

    private Wait worthwhile(ChangeModel model, RateDistribution belief, double threshold) {
        if (aim == RevisitAim.LONGEVITY) {
            double period = longevity
                    .period(model, threshold)
                    .orElseGet(() -> solve(model, belief, threshold / LongevityPolicy.TYPICAL_DIVERGENCE));
            return new Wait(Math.min(period, longevity.longest(threshold)), Cause.WORTH);
        }
        double interval = solve(model, belief, threshold);
        boolean hopeless = aim == RevisitAim.FRESHNESS && belief.staleTime(interval) > 0.7 * interval;
        return new Wait(interval, hopeless ? Cause.TOO_FAST : Cause.WORTH);
    }

    /** With no budget to save for, pages that are new or probably changed need not wait until a visit pays. */
    private Wait eager(Wait wait, PageState page, RateDistribution belief, SiteModel site, double level) {
        double even = RootFinder.reach(belief::changed, 0.5, 1e-3, 1e10, wait.seconds(), TOLERANCE);
        double likely = even * level / PageWeight.of(page);
        double start = 2 * limits.min() * (1 + site.getComparisons() / RAMP_COMPARISONS);
        double ramp = level * Math.max(start, RAMP * page.getModel().getWatchedS());
        if (wait.seconds() <= Math.min(likely, ramp)) {
            return wait;
        }
        boolean known = page.getModel().getComparisons() > 0 && likely < ramp;
        return new Wait(Math.min(likely, ramp), known ? Cause.LIKELY_CHANGED : Cause.LEARNING);
    }

    private Cause explain(Wait wait, boolean capped, double missed) {
        if (wait.cause() == Cause.YIELD && wait.seconds() < limits.max()) {
            return Cause.YIELD;
        } else if (wait.seconds() <= limits.min()) {
            return Cause.SHORTEST;
        } else if (wait.seconds() >= limits.max()) {
            return Cause.LONGEST;
        } else if (capped) {
            return Cause.SITE_BUSY;
        }
        return wait.cause() == Cause.WORTH && missed < 0.5 ? Cause.LISTED : wait.cause();
    }

    /** Brings a visit forward to when the signals make a change as likely as it would be after a plain interval. */
    private VisitTiming prompted(
            VisitTiming timing, PageState page, RateDistribution belief, SiteModel site, FetchPrice price) {
        ChangeModel model = page.getModel();
        if (wantsSecondFetch(page)) {
            return timing.after(limits.min(), Cause.SECOND_FETCH);
        }
        double signalled = signalled(model, site);
        if (signalled == 0) {
            return timing;
        }
        boolean claimed = model.getClaimedMs() != 0;
        RateDistribution own = claimed || !model.getListed() ? belief : belief.times(SitemapTrust.missed(site));
        double plain = timing.interval();
        if (claimed) {
            double threshold = threshold(page, site, timing.bin().price());
            plain = Math.min(
                    plain, limits.clamp(worthwhile(model, belief, threshold).seconds()));
        }
        double needed = (own.changed(plain) - signalled) / (1 - signalled);
        double delay = needed > 0 ? RootFinder.reach(own::changed, needed, limits.min(), plain, plain, TOLERANCE) : 0;
        if (claimed && price.budgeted() && aim != RevisitAim.VERSIONS) {
            delay = Math.max(delay, heldBack(belief, plain));
        }
        if (delay >= timing.delay()) {
            return timing;
        }
        return timing.after(delay, claimed ? Cause.CLAIMED : delay < plain / 2 ? Cause.NEIGHBOURS : timing.cause());
    }

    /** The least wait after a claim, since a true one does not make a page that is about to change again worth a fetch. */
    private static double heldBack(RateDistribution belief, double plain) {
        return plain * Math.pow(belief.changed(plain), 8);
    }

    /** The share of time that a listed page is stale between a change and the visit that its announcement brings. */
    private double awaitingAnnounced(ChangeModel model, RateDistribution belief, double threshold) {
        double plain = limits.clamp(worthwhile(model, belief, threshold).seconds());
        double wait = Math.max(plain / Math.sqrt(LISTING_WEIGHT), heldBack(belief, plain));
        return belief.staleTime(wait) / wait;
    }

    /** The chance of a change that claims and neighbours add to what the page's history gives. */
    private static double signalled(ChangeModel model, SiteModel site) {
        double claimed = model.getClaimedMs() == 0 ? 0 : SitemapTrust.trust(site);
        return Math.min(0.999, claimed + (1 - claimed) * SimilarUrlChanges.stirred(model, site));
    }

    private double solve(ChangeModel model, RateDistribution belief, double threshold) {
        // A guess taken from the last plan would make each plan differ a little from the one before.
        double guess = model.getComparisons() == 0 ? threshold : model.getWatchedS() / model.getComparisons();
        return RootFinder.reach(t -> aim.worth(belief, t), threshold, limits.min(), limits.max(), guess, TOLERANCE);
    }

    private static boolean wantsSecondFetch(PageState page) {
        return page.getNoise().getSecondFetchWithinMs() > 0;
    }
}
