package dev.perennial.internal.policy;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.VisitEvidence;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Decides when each page is visited. It holds no state: all that it learns is in the records that it returns. */
public final class RevisitPolicy {
    /** A page after a visit, and what its site can learn if the visit could be compared with an earlier one. */
    public record Observed(PageState page, Optional<VisitEvidence> evidence) {}

    public static final int MOST_URGENT = 7;

    /** A waiting page is looked at about this often per interval, so that a new price or news of its site reach it. */
    private static final int LOOKS = 4;

    private static final long SHORTEST_LOOK_MS = 2_000;
    private static final long DAY_MS = 86_400_000;

    private final List<PolicySettings.Rule<Float>> weights;
    private final List<PolicySettings.Rule<Duration>> intervals;
    private final RateEstimator estimator;
    private final Learner learner;
    private final Planner planner;

    public RevisitPolicy(Settings settings) {
        weights = settings.get(PolicySettings.WEIGHTS);
        intervals = settings.get(PolicySettings.INTERVALS);
        estimator = settings.get(PolicySettings.ESTIMATOR).create();
        learner = new Learner(estimator);
        planner = new Planner(settings.get(PolicySettings.AIM), estimator, Limits.of(settings));
    }

    /** Prepares a page that has not been fetched. A seed's own weight and interval win over the patterns. */
    public PageState admit(PageState fresh, Hint hint, SiteModel site, long now) {
        PageState.Builder page = fresh.toBuilder();
        if (fresh.getWeight() == 0) {
            PolicySettings.firstMatch(weights, fresh.getUrl()).ifPresent(page::setWeight);
        }
        if (fresh.getFixedIntervalMs() == 0) {
            PolicySettings.firstMatch(intervals, fresh.getUrl())
                    .ifPresent(interval -> page.setFixedIntervalMs(interval.toMillis()));
        }
        return hinted(page.build(), hint, site, now).orElseGet(page::build);
    }

    /** Notes what a sitemap or feed says. Empty if that would alter nothing. */
    public Optional<PageState> hinted(PageState page, Hint hint, SiteModel site, long now) {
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
    public Observed observe(PageState before, Sighting sighting, SiteModel site) {
        return learner.observe(before, sighting, site);
    }

    /** Takes back the changes of a page's first few visits, once they have turned out to be noise. */
    public PageState discountChanges(PageState page, SiteModel site) {
        return learner.discountChanges(page, site);
    }

    /** Notes a visit that showed the page gone or moved. What was learned is kept for its return. */
    public PageState absent(PageState before, Presence presence, long timeMs) {
        ChangeModel.Builder model =
                before.getModel().toBuilder().clearFailedMs().clearBarred().clearClaimedMs();
        if (before.getPresence() != presence) {
            model.setChangedMs(timeMs);
        }
        return before.toBuilder()
                .setModel(model)
                .setPresence(presence)
                .setObservedMs(timeMs)
                .clearFailures()
                .build();
    }

    /** Notes a visit that showed nothing, because it failed or, if barred, was not allowed. */
    public PageState failed(PageState before, boolean barred, long timeMs) {
        return before.toBuilder()
                .setModel(before.getModel().toBuilder().setFailedMs(timeMs).setBarred(barred))
                .setFailures(barred == before.getModel().getBarred() ? before.getFailures() + 1 : 1)
                .build();
    }

    /** To be called once for each accepted outcome. */
    public SiteModel learn(SiteModel site, PageState before, Outcome accepted, long now) {
        return accepted.hasEvidence() ? learner.learn(site, before, accepted.getPage(), accepted.getEvidence()) : site;
    }

    /**
     * Sets {@code interval_ms}, {@code demand_bin} and {@code due_ms}. The last is when to plan the page again; it is to
     * be visited once that is no later than now. A page that has never been tried is returned as it is.
     */
    public PageState plan(PageState page, SiteModel site, Price price, long now) {
        if (lastTried(page) == 0) {
            return page;
        }
        Timing timing = planner.time(page, site, price);
        long visit = visitTime(page, timing);
        long step = Math.max(SHORTEST_LOOK_MS, Math.round(timing.interval() * 1000 / LOOKS));
        boolean settled = timing.bin().kind() == DemandBin.Kind.FIXED || visit - now < step * 3 / 2;
        // What is left of a wait after a slight change of plan is not worth filing the page again for.
        boolean close = visit > now && page.getDueMs() <= now && visit - now < timing.interval() * 1000 / 100;
        return page.toBuilder()
                .setDueMs(close ? now : settled ? visit : now + step)
                .setIntervalMs(Math.max(1, Math.round(timing.interval() * 1000)))
                .setDemandBin(timing.bin().encode())
                .build();
    }

    /** When the page will be visited if nothing more is learned, and why. */
    public Forecast forecast(PageState page, SiteModel site, Price price) {
        Timing timing = planner.time(page, site, price);
        double rate = estimator.belief(page.getModel(), site).typicalRate();
        return new Forecast(
                visitTime(page, timing),
                page.getModel().getComparisons() == 0 ? 0 : rate * DAY_MS / 1000,
                "The next visit is planned as it is because " + timing.cause().text() + ".");
    }

    /** From 0, for a page just due, to {@link #MOST_URGENT}. Each step doubles what the visit is worth. */
    public int urgency(PageState page, SiteModel site, long now) {
        return (int) Math.max(0, Math.min(MOST_URGENT, planner.doublings(page, site, now)));
    }

    /** Follows a page of the site from one {@code demand_bin} to another, where 0 means not counted. */
    public SiteModel recount(SiteModel site, int oldBin, int newBin) {
        return oldBin == newBin ? site : SiteLoad.recount(site, oldBin, newBin);
    }

    /** Gives a site that politeness cannot serve at the shared price the higher one at which it can. */
    public SiteModel constrain(SiteModel site, double loadPerSecond, double capacityPerSecond, Price price, long now) {
        return SiteLoad.constrain(site, loadPerSecond, capacityPerSecond, price);
    }

    private static long lastTried(PageState page) {
        return Math.max(page.getObservedMs(), page.getModel().getFailedMs());
    }

    private static long visitTime(PageState page, Timing timing) {
        return lastTried(page) + Math.max(1, Math.round(timing.delay() * 1000));
    }
}
