package dev.perennial.internal.scheduler.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.noise.SiteNoiseCounts;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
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
    private final CollectionPolicy policy;
    private final PendingEffects effects;
    private final RankingHooks rankHooks;
    private final PageMemberships memberships;
    private final PartitionCollections collections;
    private final UrlLearner learner;

    OutcomeHandler(
            SiteCache sites,
            InFlightPages inFlightPages,
            RevisitSchedule revisitSchedule,
            KnownUrls knownUrls,
            PartitionTotals partitionTotals,
            YieldTracker yieldTracker,
            CollectionPolicy policy,
            PendingEffects effects,
            RankingHooks rankHooks,
            PageMemberships memberships,
            PartitionCollections collections,
            UrlLearner learner) {
        this.learner = learner;
        this.memberships = memberships;
        this.collections = collections;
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
    public Optional<PageState> accept(Outcome outcome, CollectionPrices prices, long now) {
        return inFlightPages
                .find(outcome.getPage().getUrl())
                .filter(inFlight ->
                        inFlight.getPage().getGeneration() == outcome.getPage().getGeneration())
                .map(inFlight -> {
                    applyOutcome(
                            sites.get(PageUrls.hostOf(inFlight.getPage().getUrl())), inFlight, outcome, prices, now);
                    return inFlight.getPage();
                });
    }

    private void applyOutcome(LoadedSite site, Flight inFlight, Outcome reported, CollectionPrices prices, long now) {
        PageState before = inFlight.getPage();
        inFlightPages.remove(inFlight);
        if (site.state().hasHold()) {
            site.state().getHoldBuilder().clearBlockedUntilMs();
        }
        Outcome outcome = learner.review(site, before, reported, prices, now).orElse(null);
        if (outcome == null) {
            count(site, before, reported.getStatus(), now);
            return;
        }
        PageState after = before.getReread()
                ? nextState(site, inFlight, outcome, prices, now)
                : learn(site, inFlight, outcome, prices, now);
        partitionTotals.replace(site, before, after);
        double capacity = partitionTotals.revisitCapacity(site);
        site.setModel(policy.ofSites()
                .constrain(site.model(), site.counts().getLoad(), capacity, prices.priceOf(after.getPlannedFor())));
        // A reread leaves no row in the version index.
        if (inFlight.getEdited()
                || before.getReread()
                || before.getLostVisits() > 0
                || PartitionTotals.isUnfetched(after)) {
            knownUrls.saveState(site, List.of(after), 0);
        }
        for (PageState member : memberships.check(site, List.of(after))) {
            if (inFlight.getRefetch()) {
                site.add(SiteQueue.REQUESTED, member);
            } else {
                revisitSchedule.schedule(site, member, now);
            }
        }
        if (outcome.hasEvent()) {
            publish(
                    site,
                    learner.annotate(site, after, outcome, outcome.getEvent()).toBuilder()
                            .setId(eventId(before, ""))
                            .build());
        }
        for (int i = 0; i < outcome.getMoreEventsCount(); i++) {
            publish(
                    site,
                    learner.annotate(site, after, outcome, outcome.getMoreEvents(i)).toBuilder()
                            .setId(eventId(before, " " + i))
                            .build());
        }
    }

    private PageState learn(LoadedSite site, Flight inFlight, Outcome outcome, CollectionPrices prices, long now) {
        PageState before = inFlight.getPage();
        site.state()
                .setKnowledge(site.state().getKnowledge().toBuilder()
                        .setModel(policy.of(before).learn(site.model(), before, outcome))
                        .setNoise(SiteNoiseCounts.learn(
                                site.state().getKnowledge().getNoise(), outcome.getNoise())));
        count(site, before, outcome.getStatus(), now);
        PageState next = rankHooks.onVisited(site, before, nextState(site, inFlight, outcome, prices, now));
        return yieldTracker.visited(site, before, next, outcome, prices, now);
    }

    /** What was edited while the page was in flight stays, and what the visit has done for a collection is done. */
    private static List<Membership> membershipsAfter(Flight inFlight, PageState visited) {
        List<Integer> served = Memberships.idsOf(visited);
        return Memberships.of(inFlight.getPage()).stream()
                .map(membership ->
                        served.contains(membership.getCollection()) ? Memberships.served(membership) : membership)
                .toList();
    }

    private PageState nextState(LoadedSite site, Flight inFlight, Outcome outcome, CollectionPrices prices, long now) {
        PageState before = inFlight.getPage();
        PageState.Builder after = outcome.getPage().toBuilder()
                .setGeneration(before.getGeneration() + 1)
                .clearLostVisits()
                .clearTicket()
                .clearReread()
                .setImportance(before.getImportance())
                .setDepth(before.getDepth())
                .setRole(before.getRole())
                .clearMarkedNoise()
                .addAllMarkedNoise(before.getMarkedNoiseList());
        if (inFlight.getEdited()) {
            after.setWeight(before.getWeight())
                    .setWeightByRule(before.getWeightByRule())
                    .setFixedIntervalMs(before.getFixedIntervalMs())
                    .setIntervalByRule(before.getIntervalByRule());
        }
        if (before.getMembershipsCount() > 0) {
            after = Memberships.with(after.build(), membershipsAfter(inFlight, outcome.getPage())).toBuilder();
        }
        boolean hostFailed = outcome.getStatus() == VisitStatus.VISIT_STATUS_THROTTLED
                || outcome.getStatus() == VisitStatus.VISIT_STATUS_NETWORK_ERROR;
        if (hostFailed && PartitionTotals.isUnfetched(before) && after.getFailures() < FIRST_FETCH_ATTEMPTS) {
            // The host's pause is the back-off, so a crawl that makes no revisits still gets the page.
            return after.clearDueMs().clearIntervalMs().clearDemandBin().build();
        }
        return inFlight.getEdited() || before.getReread()
                ? policy.plan(after.build(), site.model(), prices, now)
                : after.build();
    }

    private void count(LoadedSite site, PageState before, VisitStatus status, long now) {
        String name = status.name().replace("VISIT_STATUS_", "").toLowerCase(Locale.ROOT);
        partitionTotals.count(
                Memberships.idsOf(before),
                totals -> totals.putVisits(name, totals.getVisitsOrDefault(name, 0) + 1)
                        .setRevisits(totals.getRevisits() + (before.getObservedMs() == 0 ? 0 : 1)));
        SiteCounts.Builder counts = site.counts();
        counts.setVisits(counts.getVisits() + 1);
        switch (status) {
            case VISIT_STATUS_HTTP_ERROR, VISIT_STATUS_REDIRECT_LOOP, VISIT_STATUS_ADDRESS_REFUSED ->
                counts.setErrors(counts.getErrors() + 1)
                        .setLastError(site.loginFailure().orElse(name.replace('_', ' ') + " at " + before.getUrl()))
                        .setLastErrorMs(now);
            // The lease's release has already recorded the cause of these.
            case VISIT_STATUS_THROTTLED, VISIT_STATUS_NETWORK_ERROR, VISIT_STATUS_TIMEOUT ->
                counts.setErrors(counts.getErrors() + 1);
            default -> {}
        }
    }

    private void publish(LoadedSite site, ChangeEvent event) {
        effects.publish(event);
        List<Integer> ids = Memberships.namesOf(event).stream()
                .flatMap(name -> collections.get().find(name).stream())
                .map(CrawlCollection::id)
                .toList();
        partitionTotals.count(ids, totals -> {
            switch (event.getKind()) {
                case CHANGE_KIND_NEW -> totals.setNewEvents(totals.getNewEvents() + 1);
                case CHANGE_KIND_GONE -> totals.setGoneEvents(totals.getGoneEvents() + 1);
                default -> totals.setChangedEvents(totals.getChangedEvents() + 1);
            }
        });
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

    private static String eventId(PageState page, String suffix) {
        return Hashing.sha256()
                .hashString(page.getUrl() + " " + page.getGeneration() + suffix, UTF_8)
                .toString()
                .substring(0, 32);
    }
}
