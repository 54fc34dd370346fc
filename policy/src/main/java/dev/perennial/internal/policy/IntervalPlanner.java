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

    /** A sitemap or feed that can be trusted reports the changes of many pages. */
    private static final double LISTING_WEIGHT = 100;

    /**
     * Rare visits that always find a change cannot tell a page that changes too fast from one that changes on the hour.
     * So this share of them comes after about the shortest time for which a copy has to stay fresh to be worth its
     * fetch.
     */
    private static final double PROBE_SHARE = 0.2;

    /** A page that is missing altogether counts as so many stale ones. */
    private static final double NEW_PAGE_WEIGHT = 4;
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
        RateDistribution distribution = estimator.distribution(page.getModel(), site);
        double fixed = page.getFixedIntervalMs() / 1e3;
        if (fixed > 0) {
            double rate = PoissonModel.changesFor(distribution.staleTime(fixed) / fixed) / fixed;
            VisitTiming timing = new VisitTiming(fixed, fixed, Cause.FIXED, new DemandBin(Kind.FIXED, fixed, 1, rate));
            return page.getNoise().getWithheld() ? timing.after(limits.min(), Cause.SECOND_FETCH) : timing;
        }
        VisitTiming timing =
                advanceForSignals(timeByPrice(page, distribution, site, price), page, distribution, site, price);
        return timing.after(limits.clamp(timing.delay()), timing.cause());
    }

    /** The utility that a visit to the page must reach at a price. */
    double threshold(PageState page, SiteModel site, double price) {
        boolean listing = page.getRole() == PageRole.PAGE_ROLE_SITEMAP || page.getRole() == PageRole.PAGE_ROLE_FEED;
        return aim.threshold(price)
                / PageWeight.of(page)
                / (listing ? 1 + LISTING_WEIGHT * SitemapTrust.trust(site) : 1);
    }

    /** How many times the utility of a visit has doubled beyond what made it due. */
    double utilityDoublings(PageState page, SiteModel site, long now) {
        ChangeModel model = page.getModel();
        double interval = page.getIntervalMs() / 1e3;
        if (page.getPresence() != Presence.PRESENCE_LIVE || page.getFailures() > 0 || interval == 0) {
            return 0;
        }
        if (wantsSecondFetch(page)) {
            return RevisitPolicy.MAX_URGENCY;
        }
        double elapsed = Math.max(0, now - page.getObservedMs()) / 1e3;
        RateDistribution distribution = estimator.distribution(model, site);
        double ratio =
                elapsed > interval ? aim.utility(distribution, elapsed) / aim.utility(distribution, interval) : 1;
        double signalled = signalledChangeChance(model, site);
        if (signalled > 0) {
            // Utility grows about as the square of the chance of a change.
            double unaided = distribution.changed(Math.max(elapsed, interval));
            ratio *= Math.pow(Math.max(1, (signalled + (1 - signalled) * distribution.changed(elapsed)) / unaided), 2);
        }
        int extraUrgency =
                ChangePeriod.of(model).isPresent() ? PeriodicVisits.URGENCY : isHub(page) ? YIELD_URGENCY : 0;
        return Math.log(ratio) / Math.log(2) + extraUrgency;
    }

    private VisitTiming timeByPrice(PageState page, RateDistribution distribution, SiteModel site, FetchPrice price) {
        ChangeModel model = page.getModel();
        boolean capped = site.getPrice() > price.level();
        double level = capped ? site.getPrice() : price.level();
        double missed = model.getListed() ? SitemapTrust.missed(site) : 1;
        RateDistribution unannounced = distribution.times(missed);
        double threshold = threshold(page, site, level);
        Wait wait = waitForUtility(model, unannounced, threshold);
        if (!model.getDailyPattern().isEmpty()) {
            unannounced = unannounced.times(DailyPattern.activity(model, page.getObservedMs() / 1e3, wait.seconds()));
            wait = waitForUtility(model, unannounced, threshold);
        }
        if (!price.budgeted()) {
            wait = shortenWithoutBudget(wait, page, unannounced, site, level);
        }
        wait = shortenForYield(wait, page, level);
        double interval = limits.clamp(wait.seconds());
        double delay = interval;
        double staleness = unannounced.staleTime(interval) / interval;
        if (missed < 1) {
            staleness += (1 - staleness) * (1 - missed) * announcedStaleness(model, distribution, threshold);
        }
        Cause cause = causeOf(wait, capped, missed);
        Optional<PeriodicVisits> periodic = PeriodicVisits.plan(page, unannounced, interval, aim, threshold, limits);
        if (periodic.isPresent()) {
            interval = periodic.get().interval();
            delay = periodic.get().delay();
            staleness = periodic.get().staleness();
            cause = periodic.get().cause();
        } else if (wait.cause() == Cause.TOO_FAST && model.getComparisons() > 0) {
            double chance = DeterministicJitter.of(page.getUrl(), page.getObservedMs()) / PROBE_SHARE;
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
    private Wait shortenForYield(Wait wait, PageState page, double level) {
        double forYield = intervalForYield(page, level);
        if (forYield < wait.seconds()) {
            return new Wait(forYield, Cause.YIELD);
        }
        if (!seeksYield || wait.cause() != Cause.TOO_FAST || !page.getLinksOnSite() || page.hasPageYield()) {
            return wait;
        }
        double scout = Math.max(
                aim.threshold(level) / PageWeight.base(page),
                SCOUTING_RAMP * page.getModel().getWatchedS());
        return scout < wait.seconds() ? new Wait(scout, Cause.SCOUTING) : wait;
    }

    /** Infinite for a page that leads to nothing new of its own. */
    private double intervalForYield(PageState page, double level) {
        double discoveries = seeksYield ? YieldEstimator.ownRate(page) : 0;
        return discoveries == 0
                ? Double.POSITIVE_INFINITY
                : aim.intervalForYield(discoveries * NEW_PAGE_WEIGHT * PageWeight.base(page), aim.threshold(level));
    }

    /** Whether the page's interval was set by its yield, to within the rounding of its bin. */
    private boolean isHub(PageState page) {
        return page.hasPageYield()
                && intervalForYield(page, DemandBin.decode(page.getDemandBin()).price())
                        <= 1.1e-3 * page.getIntervalMs();
    }

    private Wait waitForUtility(ChangeModel model, RateDistribution distribution, double threshold) {
        if (aim == RevisitAim.LONGEVITY) {
            double period = longevity
                    .period(model, threshold)
                    .orElseGet(() -> solve(model, distribution, threshold / LongevityPolicy.TYPICAL_DIVERGENCE));
            return new Wait(Math.min(period, longevity.longest(threshold)), Cause.WORTH);
        }
        double interval = solve(model, distribution, threshold);
        boolean tooFast = aim == RevisitAim.FRESHNESS && distribution.staleTime(interval) > 0.7 * interval;
        return new Wait(interval, tooFast ? Cause.TOO_FAST : Cause.WORTH);
    }

    /**
     * With no budget to save for, pages that are new or probably changed need not wait until a visit is worth its
     * price.
     */
    private Wait shortenWithoutBudget(
            Wait wait, PageState page, RateDistribution distribution, SiteModel site, double level) {
        double even = RootFinder.solve(distribution::changed, 0.5, 1e-3, 1e10, wait.seconds(), TOLERANCE);
        double likely = even * level / PageWeight.of(page);
        double start = 2 * limits.min() * (1 + site.getComparisons() / RAMP_COMPARISONS);
        double ramp = level * Math.max(start, RAMP * page.getModel().getWatchedS());
        if (wait.seconds() <= Math.min(likely, ramp)) {
            return wait;
        }
        boolean known = page.getModel().getComparisons() > 0 && likely < ramp;
        return new Wait(Math.min(likely, ramp), known ? Cause.LIKELY_CHANGED : Cause.LEARNING);
    }

    private Cause causeOf(Wait wait, boolean capped, double missed) {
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
    private VisitTiming advanceForSignals(
            VisitTiming timing, PageState page, RateDistribution distribution, SiteModel site, FetchPrice price) {
        ChangeModel model = page.getModel();
        if (wantsSecondFetch(page)) {
            return timing.after(limits.min(), Cause.SECOND_FETCH);
        }
        double signalled = signalledChangeChance(model, site);
        if (signalled == 0) {
            return timing;
        }
        boolean claimed = model.getClaimedMs() != 0;
        RateDistribution own =
                claimed || !model.getListed() ? distribution : distribution.times(SitemapTrust.missed(site));
        double plain = timing.interval();
        if (claimed) {
            double threshold = threshold(page, site, timing.bin().price());
            plain = Math.min(
                    plain,
                    limits.clamp(waitForUtility(model, distribution, threshold).seconds()));
        }
        double needed = (own.changed(plain) - signalled) / (1 - signalled);
        double delay = needed > 0 ? RootFinder.solve(own::changed, needed, limits.min(), plain, plain, TOLERANCE) : 0;
        if (claimed && price.budgeted() && aim != RevisitAim.VERSIONS) {
            delay = Math.max(delay, minWaitAfterClaim(distribution, plain));
        }
        if (delay >= timing.delay()) {
            return timing;
        }
        return timing.after(delay, claimed ? Cause.CLAIMED : delay < plain / 2 ? Cause.NEIGHBOURS : timing.cause());
    }

    /** The least wait after a claim, since a true one does not make a page that is about to change again worth a fetch. */
    private static double minWaitAfterClaim(RateDistribution distribution, double plain) {
        return plain * Math.pow(distribution.changed(plain), 8);
    }

    /** The share of time that a listed page is stale between a change and the visit that its announcement brings. */
    private double announcedStaleness(ChangeModel model, RateDistribution distribution, double threshold) {
        double plain =
                limits.clamp(waitForUtility(model, distribution, threshold).seconds());
        double wait = Math.max(plain / Math.sqrt(LISTING_WEIGHT), minWaitAfterClaim(distribution, plain));
        return distribution.staleTime(wait) / wait;
    }

    /** The chance of a change that claims and neighbours add to what the page's history gives. */
    private static double signalledChangeChance(ChangeModel model, SiteModel site) {
        double claimed = model.getClaimedMs() == 0 ? 0 : SitemapTrust.trust(site);
        return Math.min(0.999, claimed + (1 - claimed) * SimilarUrlChanges.changeChance(model, site));
    }

    private double solve(ChangeModel model, RateDistribution distribution, double threshold) {
        // A guess taken from the last plan would make each plan differ a little from the one before.
        double guess = model.getComparisons() == 0 ? threshold : model.getWatchedS() / model.getComparisons();
        return RootFinder.solve(
                t -> aim.utility(distribution, t), threshold, limits.min(), limits.max(), guess, TOLERANCE);
    }

    private static boolean wantsSecondFetch(PageState page) {
        return page.getNoise().getSecondFetchWithinMs() > 0;
    }
}
