package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.policy.estimate.SimilarUrlChanges;
import dev.perennial.internal.policy.longevity.LongevityPolicy;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.Profiles;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.VisitEvidence;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Decides when each page is visited. It holds no state: all that it learns is in the records that it returns. */
public final class RevisitPolicy {
    /** A page after a visit, and what its site can learn if the visit could be compared with an earlier one. */
    public record Observed(PageState page, Optional<VisitEvidence> evidence) {}

    public static final int MAX_URGENCY = 7;

    /**
     * A waiting page is planned again about this often per interval, so that a new price or news of its site reach it.
     */
    private static final int REPLANS_PER_INTERVAL = 8;

    /** A page that a new plan puts off by less than this part of its interval is visited now instead. */
    private static final double MIN_REQUEUE_SHARE = 0.01;

    private static final long MIN_REPLAN_GAP_MS = 2_000;
    private static final long DAY_MS = 86_400_000;

    private final List<PolicySettings.Rule<Float>> weights;
    private final List<PolicySettings.Rule<Duration>> intervals;
    private final Duration minInterval;
    private final Duration maxInterval;
    private final RateEstimator estimator;
    private final LongevityPolicy longevity;
    private final boolean keepsProfiles;
    private final ChangeModelUpdater modelUpdater;
    private final IntervalPlanner planner;

    public RevisitPolicy(RevisitConfig config) {
        minInterval = config.intervals().min();
        maxInterval = config.intervals().max();
        weights = config.weights();
        intervals = config.fixedIntervals();
        estimator = config.estimator().create();
        modelUpdater = new ChangeModelUpdater(estimator);
        RevisitAim aim = config.aim();
        keepsProfiles = aim == RevisitAim.LONGEVITY;
        longevity = new LongevityPolicy(config.longevityMethod(), config.longevityRisk());
        planner = new IntervalPlanner(
                aim, estimator, longevity, IntervalLimits.of(config.intervals()), config.yieldLearning());
    }

    /** Prepares a page that has not been fetched. */
    public PageState admit(PageState fresh, Hint hint, long now) {
        PageState page = withRules(fresh);
        return hinted(page, hint, now).orElse(page);
    }

    /** Gives it the weight and the interval of the patterns. Its own, from a seed or the operator, win over those. */
    public PageState withRules(PageState page) {
        if (weights.isEmpty() && intervals.isEmpty() && !page.getWeightByRule() && !page.getIntervalByRule()) {
            return page;
        }
        PageState.Builder ruled = page.toBuilder();
        if (page.getWeight() == 0 || page.getWeightByRule()) {
            Optional<Float> weight = PolicySettings.firstMatch(weights, page.getUrl());
            ruled.setWeight(weight.orElse(0f)).setWeightByRule(weight.isPresent());
        }
        if (page.getFixedIntervalMs() == 0 || page.getIntervalByRule()) {
            Optional<Duration> interval = PolicySettings.firstMatch(intervals, page.getUrl());
            ruled.setFixedIntervalMs(interval.map(Duration::toMillis).orElse(0L))
                    .setIntervalByRule(interval.isPresent());
        }
        return ruled.build();
    }

    public Duration minInterval() {
        return minInterval;
    }

    public boolean isBeyondLimits(long intervalMs) {
        return intervalMs < minInterval.toMillis() || intervalMs > maxInterval.toMillis();
    }

    /** Notes what a sitemap or feed says. Empty if that would alter nothing. */
    public Optional<PageState> hinted(PageState page, Hint hint, long now) {
        ChangeModel.Builder model = page.getModel().toBuilder();
        if (hint.getChangePeriodMs() > 0) {
            model.setDeclaredPeriodS(hint.getChangePeriodMs() / 1e3f);
        }
        long modified = hint.getModifiedMs();
        if (modified > 0) {
            model.setListed(true);
            // A date without a time may mean any moment of that day.
            long latest = Math.min(now, modified % DAY_MS == 0 ? modified + DAY_MS : modified);
            if (page.getObservedMs() != 0 && latest > page.getObservedMs() && model.getClaimedMs() == 0) {
                model.setClaimedMs(latest);
            }
        }
        ChangeModel hinted = model.build();
        return hinted.equals(page.getModel()) || page.getFixedIntervalMs() > 0
                ? Optional.empty()
                : Optional.of(page.toBuilder().setModel(hinted).build());
    }

    /** Learns from a visit that showed the page live. */
    public Observed observe(PageState before, LiveVisit liveVisit, SiteModel site) {
        return modelUpdater.observe(
                keepsProfiles ? withUpdatedProfiles(before, liveVisit, site) : before, liveVisit, site);
    }

    /** Takes back the changes of a page's first few visits, once they have turned out to be noise. */
    public PageState discountChanges(PageState page, SiteModel site) {
        return modelUpdater.discountChanges(page, site);
    }

    /** Notes a visit that showed the page gone or moved. What was learned is kept for its return. */
    public PageState absent(PageState before, Presence presence, long timeMs) {
        ChangeModel.Builder model = before.getModel().toBuilder();
        if (before.getPresence() != presence) {
            model.setChangedMs(timeMs);
        }
        return ChangeModelUpdater.clearPending(before, model, timeMs)
                .setPresence(presence)
                .build();
    }

    /** Notes a visit that showed nothing, because it failed or, if barred, was not allowed. */
    public PageState failed(PageState before, boolean barred, long timeMs) {
        return before.toBuilder()
                .setModel(before.getModel().toBuilder().setFailedMs(timeMs).setBarred(barred))
                .setFailures(barred == before.getModel().getBarred() ? before.getFailures() + 1 : 1)
                .build();
    }

    /** Notes a visit whose version is set aside until a second fetch. The next is timed from it, and compared with the last. */
    public PageState withheld(PageState before, long timeMs) {
        return before.toBuilder()
                .setModel(before.getModel().toBuilder().setFailedMs(timeMs).clearBarred())
                .clearFailures()
                .build();
    }

    /** To be called once for each accepted outcome. */
    public SiteModel learn(SiteModel site, PageState before, Outcome accepted) {
        if (before.getPresence() == Presence.PRESENCE_UNKNOWN
                && accepted.getPage().getPresence() == Presence.PRESENCE_LIVE) {
            return site.toBuilder().setPages(site.getPages() + 1).build();
        }
        return accepted.hasEvidence()
                ? modelUpdater.learn(site, before, accepted.getPage(), accepted.getEvidence())
                : site;
    }

    /**
     * Sets {@code interval_ms}, {@code demand_bin} and {@code due_ms}. The last is when to plan the page again; it is to
     * be visited once that is no later than now. A page that has never been tried is returned as it is.
     */
    public PageState plan(PageState page, SiteModel site, FetchPrice price, long now) {
        if (lastTried(page) == 0) {
            return page;
        }
        ChangeModel noticed = SimilarUrlChanges.countNearbyChanges(page, site);
        PageState.Builder planned = page.toBuilder().setModel(noticed);
        VisitTiming timing = planner.time(planned.build(), site, price);
        return planned.setDueMs(nextReplanAt(page, timing, now))
                .setIntervalMs(Math.max(1, Math.round(timing.interval() * 1000)))
                .setDemandBin(timing.bin().encode())
                .build();
    }

    /** When the page will be visited if nothing more is learned, and why. */
    public VisitForecast forecast(PageState page, SiteModel site, FetchPrice price) {
        VisitTiming timing = planner.time(page, site, price);
        double rate = estimator.distribution(page.getModel(), site).typicalRate();
        return new VisitForecast(
                visitTime(page, timing),
                page.getModel().getComparisons() == 0 ? 0 : rate * DAY_MS / 1000,
                timing.cause().text());
    }

    /** From 0, for a page just due, to {@link #MAX_URGENCY}. Each step doubles what the visit is worth. */
    public int urgency(PageState page, SiteModel site, long now) {
        return (int) Math.max(0, Math.min(MAX_URGENCY, planner.utilityDoublings(page, site, now)));
    }

    /** Follows a page of the site from one {@code demand_bin} to another, where 0 means not counted. */
    public SiteModel recount(SiteModel site, int oldBin, int newBin) {
        return oldBin == newBin ? site : SitePriceSolver.recount(site, oldBin, newBin);
    }

    /** Gives a site that politeness cannot serve at the shared price the higher one at which it can. */
    public SiteModel constrain(SiteModel site, double loadPerSecond, double capacityPerSecond, FetchPrice price) {
        return SitePriceSolver.constrain(site, loadPerSecond, capacityPerSecond, price);
    }

    private PageState withUpdatedProfiles(PageState page, LiveVisit liveVisit, SiteModel site) {
        Profiles profiles = page.getModel().getProfiles();
        // A version that differs only by noise counts as the last one again.
        MinHashSketch sketch =
                liveVisit.changed() || profiles.getLatestCount() == 0 ? liveVisit.sketch() : MinHashSketch.NONE;
        double threshold = planner.threshold(
                page, site, DemandBin.decode(page.getDemandBin()).price());
        Profiles next = liveVisit.changed() && sketch.hashes().isEmpty()
                ? Profiles.getDefaultInstance()
                : longevity.observe(profiles, sketch, page.getObservedMs(), liveVisit.timeMs(), threshold);
        return page.toBuilder()
                .setModel(page.getModel().toBuilder().setProfiles(next))
                .build();
    }

    private static long nextReplanAt(PageState page, VisitTiming timing, long now) {
        long visit = visitTime(page, timing);
        if (visit <= now) {
            // A visit that news has brought forward is due from the replanning that found that news.
            return Math.max(visit, Math.min(now, page.getDueMs()));
        }
        double intervalMs = timing.interval() * 1000;
        if (timing.bin().kind() == DemandBin.Kind.FIXED || timing.cause().isExact()) {
            return visit;
        }
        if (page.getDueMs() <= now && now > lastTried(page) && visit - now < intervalMs * MIN_REQUEUE_SHARE) {
            return now;
        }
        long step = Math.max(MIN_REPLAN_GAP_MS, Math.round(intervalMs / REPLANS_PER_INTERVAL));
        return visit - now < step * 3 / 2 ? visit : now + step;
    }

    private static long lastTried(PageState page) {
        return Math.max(page.getObservedMs(), page.getModel().getFailedMs());
    }

    private static long visitTime(PageState page, VisitTiming timing) {
        return lastTried(page) + Math.max(1, Math.round(timing.delay() * 1000));
    }
}
