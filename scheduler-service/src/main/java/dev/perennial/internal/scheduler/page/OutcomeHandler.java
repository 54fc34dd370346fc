package dev.perennial.internal.scheduler.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.noise.SiteNoiseCounts;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteKnowledge;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.store.views.SiteDirectory;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Accepts one outcome for each generation of a page, and only then publishes what changed. */
public final class OutcomeHandler {
    private static final int FIRST_FETCH_ATTEMPTS = 3;
    private static final int BLOCKS_KEPT_WITH_SITE = 2;

    private final SiteCache sites;
    private final InFlightPages inFlightPages;
    private final RevisitSchedule revisitSchedule;
    private final KnownUrls knownUrls;
    private final PartitionTotals partitionTotals;
    private final YieldTracker yieldTracker;
    private final RevisitPolicy policy;
    private final PendingEffects effects;
    private final RankingHooks rankHooks;

    public OutcomeHandler(
            SiteCache sites,
            InFlightPages inFlightPages,
            RevisitSchedule revisitSchedule,
            KnownUrls knownUrls,
            PartitionTotals partitionTotals,
            YieldTracker yieldTracker,
            RevisitPolicy policy,
            PendingEffects effects,
            RankingHooks rankHooks) {
        this.sites = sites;
        this.inFlightPages = inFlightPages;
        this.revisitSchedule = revisitSchedule;
        this.knownUrls = knownUrls;
        this.partitionTotals = partitionTotals;
        this.yieldTracker = yieldTracker;
        this.policy = policy;
        this.effects = effects;
        this.rankHooks = rankHooks;
    }

    /** Returns the page as it was before the visit, or nothing if the outcome is a repeat or came too late. */
    public Optional<PageState> accept(Outcome outcome, FetchPrice price, long now) {
        return inFlightPages
                .find(outcome.getPage().getUrl())
                .filter(inFlight ->
                        inFlight.getPage().getGeneration() == outcome.getPage().getGeneration())
                .map(inFlight -> {
                    applyOutcome(
                            sites.get(PageUrls.hostOf(inFlight.getPage().getUrl())), inFlight, outcome, price, now);
                    return inFlight.getPage();
                });
    }

    private void applyOutcome(LoadedSite site, Flight inFlight, Outcome outcome, FetchPrice price, long now) {
        PageState before = inFlight.getPage();
        inFlightPages.remove(inFlight);
        if (site.state().hasHold()) {
            site.state().getHoldBuilder().clearBlockedUntilMs();
        }
        site.state()
                .setKnowledge(SiteKnowledge.newBuilder()
                        .setModel(policy.learn(site.model(), before, outcome))
                        .setNoise(SiteNoiseCounts.learn(
                                site.state().getKnowledge().getNoise(), outcome.getNoise())));
        PageState next = rankHooks.onVisited(site, before, nextState(site, inFlight, outcome, price, now));
        PageState after = yieldTracker.visited(site, before, next, outcome, price, now);
        partitionTotals.replace(site, before, after);
        double capacity = partitionTotals.revisitCapacity(site);
        site.setModel(policy.constrain(site.model(), site.counts().getLoad(), capacity, price));
        if (inFlight.getRefetch()) {
            site.add(SiteQueue.REQUESTED, after);
        } else {
            revisitSchedule.schedule(site, after, now);
        }
        if (inFlight.getEdited() || before.getLostVisits() > 0 || PartitionTotals.isUnfetched(after)) {
            knownUrls.saveState(site, List.of(after), 0);
        }
        count(site, before, outcome.getStatus(), now);
        if (outcome.hasEvent()) {
            publish(site, outcome.getEvent().toBuilder().setId(eventId(before)).build());
        }
    }

    private PageState nextState(LoadedSite site, Flight inFlight, Outcome outcome, FetchPrice price, long now) {
        PageState before = inFlight.getPage();
        PageState.Builder after = outcome.getPage().toBuilder()
                .setGeneration(before.getGeneration() + 1)
                .clearLostVisits()
                .clearTicket()
                .setWeight(before.getWeight())
                .setImportance(before.getImportance())
                .setFixedIntervalMs(before.getFixedIntervalMs())
                .setDepth(before.getDepth())
                .setRole(before.getRole());
        boolean hostFailed = outcome.getStatus() == VisitStatus.VISIT_STATUS_THROTTLED
                || outcome.getStatus() == VisitStatus.VISIT_STATUS_NETWORK_ERROR;
        if (hostFailed && PartitionTotals.isUnfetched(before) && after.getFailures() < FIRST_FETCH_ATTEMPTS) {
            // The host's pause is the back-off, so a crawl that makes no revisits still gets the page.
            return after.clearDueMs().clearIntervalMs().clearDemandBin().build();
        }
        return inFlight.getEdited() ? policy.plan(after.build(), site.model(), price, now) : after.build();
    }

    private void count(LoadedSite site, PageState before, VisitStatus status, long now) {
        String name = status.name().replace("VISIT_STATUS_", "").toLowerCase(Locale.ROOT);
        Totals.Builder totals = partitionTotals.totals();
        totals.putVisits(name, totals.getVisitsOrDefault(name, 0) + 1);
        totals.setRevisits(totals.getRevisits() + (before.getObservedMs() == 0 ? 0 : 1));
        SiteCounts.Builder counts = site.counts();
        counts.setVisits(counts.getVisits() + 1);
        switch (status) {
            case VISIT_STATUS_HTTP_ERROR, VISIT_STATUS_REDIRECT_LOOP, VISIT_STATUS_ADDRESS_REFUSED ->
                counts.setErrors(counts.getErrors() + 1)
                        .setLastError(name.replace('_', ' ') + " at " + before.getUrl())
                        .setLastErrorMs(now);
            // The lease's release has already recorded the cause of these.
            case VISIT_STATUS_THROTTLED, VISIT_STATUS_NETWORK_ERROR, VISIT_STATUS_TIMEOUT ->
                counts.setErrors(counts.getErrors() + 1);
            default -> {}
        }
    }

    private void publish(LoadedSite site, ChangeEvent event) {
        effects.publish(event);
        Totals.Builder totals = partitionTotals.totals();
        switch (event.getKind()) {
            case CHANGE_KIND_NEW -> totals.setNewEvents(totals.getNewEvents() + 1);
            case CHANGE_KIND_GONE -> totals.setGoneEvents(totals.getGoneEvents() + 1);
            default -> totals.setChangedEvents(totals.getChangedEvents() + 1);
        }
        long number = site.counts().getEvents();
        site.counts().setEvents(number + 1);
        effects.put(
                SiteDirectory.changeKey(site.host(), number), abridged(event).toByteString());
    }

    private static ChangeEvent abridged(ChangeEvent event) {
        int added = Math.min(event.getAddedCount(), BLOCKS_KEPT_WITH_SITE);
        int removed = Math.min(event.getRemovedCount(), BLOCKS_KEPT_WITH_SITE);
        return event.toBuilder()
                .clearAdded()
                .addAllAdded(event.getAddedList().subList(0, added))
                .clearRemoved()
                .addAllRemoved(event.getRemovedList().subList(0, removed))
                .setTextTruncated(
                        event.getTextTruncated() || added < event.getAddedCount() || removed < event.getRemovedCount())
                .build();
    }

    private static String eventId(PageState page) {
        return Hashing.sha256()
                .hashString(page.getUrl() + " " + page.getGeneration(), UTF_8)
                .toString()
                .substring(0, 32);
    }
}
