package dev.perennial.internal.estimator;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.scope.AssetTypes;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.VisitForecast;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.policy.noise.ChangeJudge;
import dev.perennial.internal.policy.noise.ChangeJudgement;
import dev.perennial.internal.policy.noise.HiccupJudge;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Hiccup;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageHiccup;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.RankedWord;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.View;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What follows from one visit: the page's next state and plan, its event and its rows in the version index. */
final class VisitEstimator {
    /** A reread is no visit, and has no entry. */
    record Result(Outcome outcome, Optional<VersionIndex.Entry> entry) {}

    private static final int TITLE_LENGTH = 100;
    /** Keeps a page's state small. Under further selectors only the noise of its site is known. */
    private static final int MAX_VIEWS_WITH_NOISE = 2;

    private final Supplier<CollectionSet> collections;
    private final CollectionPolicy policies;

    VisitEstimator(Supplier<CollectionSet> collections) {
        this.collections = collections;
        policies = new CollectionPolicy(collections);
    }

    /** Reads no clock, so an observation that is delivered again gives the same result at the same price. */
    Result estimate(Observation observation, CollectionPrices prices, SearchBatch search) {
        Fetch fetch = observation.getFetch();
        CollectionEvents events = new CollectionEvents(collections.get(), observation.getPage());
        Outcome.Builder outcome =
                Outcome.newBuilder().setStatus(fetch.getStatus()).addAllLinkMarks(observation.getLinkMarksList());
        if (observation.hasTraits()) {
            outcome.setTraits(observation.getTraits());
        }
        if (observation.getPage().getReread() && fetch.getStatus() == VisitStatus.VISIT_STATUS_UNSPECIFIED) {
            events.announce(() -> VisitEvents.ofStored(observation, observation.getPage()));
            events.addTo(outcome);
            return new Result(outcome.setPage(observation.getPage()).build(), Optional.empty());
        }
        HiccupJudge.Decision decision = HiccupJudge.judge(observation);
        Visit.Builder visit = Visit.newBuilder().setFetch(fetch).addAllCaptures(observation.getCapturesList());
        PageState learned = switch (decision.verdict()) {
            case NONE -> accepted(observation, decision.hiccup(), outcome, events, visit);
            case GONE -> {
                visit.getFetchBuilder().setDetail(decision.hiccup().getReason());
                yield absent(
                                observation,
                                Presence.PRESENCE_GONE,
                                decision.hiccup().getReason(),
                                events)
                        .toBuilder()
                        .setHiccup(decision.hiccup())
                        .build();
            }
            case WAIT, REPORT -> unconfirmed(observation, decision, events, visit);
        };
        if (decision.evidence().getTroubledPage() != 0 && decision.verdict() != HiccupJudge.Verdict.NONE) {
            outcome.setNoise(decision.evidence());
        }
        // What such a visit showed is not the page, so its links and words teach nothing.
        boolean setAside = visit.getUnconfirmed() || decision.verdict() == HiccupJudge.Verdict.GONE;
        if (setAside) {
            outcome.clearLinkMarks();
        }
        ChangeKind change = events.change();
        if (learned.getPresence() == Presence.PRESENCE_LIVE) {
            PageState live = learned;
            events.announce(() -> VisitEvents.ofStored(observation, live));
        }
        events.addTo(outcome);
        change = outcome.hasEvent() ? change : ChangeKind.CHANGE_KIND_UNSPECIFIED;
        learned = search.learn(
                setAside ? observation.toBuilder().clearScoring().build() : observation,
                Memberships.served(learned),
                change != ChangeKind.CHANGE_KIND_UNSPECIFIED);
        SiteModel site = observation.getSite().getModel();
        PageState planned = policies.plan(learned, site, prices, fetch.getTimeMs());
        PageState asPlanned =
                learned.toBuilder().setPlannedFor(planned.getPlannedFor()).build();
        VisitForecast forecast = policies.forecast(policies.of(asPlanned).withRules(asPlanned), site, prices);
        return new Result(
                outcome.setPage(planned).build(),
                Optional.of(entry(observation, planned, visit.setChange(change), forecast, search.bestWords(learned))));
    }

    /** The hiccup is one that this visit has confirmed, or none. */
    private PageState accepted(
            Observation observation,
            PageHiccup confirmed,
            Outcome.Builder outcome,
            CollectionEvents events,
            Visit.Builder visit) {
        Fetch fetch = observation.getFetch();
        RevisitPolicy policy = policies.of(observation.getPage());
        return switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT, VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED ->
                live(observation, confirmed, outcome, events, visit);
            case VISIT_STATUS_GONE ->
                absent(observation, Presence.PRESENCE_GONE, "HTTP " + fetch.getHttpStatus(), events);
            case VISIT_STATUS_REDIRECT ->
                absent(observation, Presence.PRESENCE_MOVED, "it redirects to " + fetch.getRedirectUrl(), events);
            case VISIT_STATUS_ROBOTS_DENIED, VISIT_STATUS_ADDRESS_REFUSED ->
                policy.failed(observation.getPage(), true, fetch.getTimeMs());
            default -> policy.failed(observation.getPage(), false, fetch.getTimeMs());
        };
    }

    private PageState unconfirmed(
            Observation observation, HiccupJudge.Decision decision, CollectionEvents events, Visit.Builder visit) {
        PageState before = observation.getPage();
        String reason = decision.hiccup().getReason();
        visit.setUnconfirmed(true).getFetchBuilder().setDetail(reason);
        if (decision.verdict() == HiccupJudge.Verdict.REPORT) {
            ChangeEvent event = VisitEvents.of(
                            observation, ChangeKind.CHANGE_KIND_CHANGED, before, ChangeEvent.getDefaultInstance())
                    .setReason(reason)
                    .build();
            Memberships.idsOf(before).forEach(id -> events.add(id, event));
        }
        return policies.of(before).failed(before, false, observation.getFetch().getTimeMs()).toBuilder()
                .setHiccup(decision.hiccup())
                .build();
    }

    private PageState live(
            Observation observation,
            PageHiccup confirmed,
            Outcome.Builder outcome,
            CollectionEvents events,
            Visit.Builder visit) {
        PageState before = observation.getPage();
        RevisitPolicy policy = policies.of(before);
        SiteModel site = observation.getSite().getModel();
        ChangeJudge judge = new ChangeJudge(policy.minInterval());
        ChangeJudgement judgement = judge.judge(observation);
        NoiseEvidence evidence = judgement.evidence().toBuilder()
                .setSiteIsUp(observation.getSite().getNoise().getTroubledPagesCount() > 0)
                .build();
        if (!evidence.equals(NoiseEvidence.getDefaultInstance())) {
            outcome.setNoise(evidence);
        }
        if (judgement.withheld()) {
            visit.setUnconfirmed(true)
                    .getFetchBuilder()
                    .setDetail("a second fetch is to show whether its changes are noise");
            return policy.withheld(before, observation.getFetch().getTimeMs()).toBuilder()
                    .setNoise(judgement.noise())
                    .clearHiccup()
                    .build();
        }
        PageState.Builder updated =
                withVersion(observation).setNoise(judgement.noise()).clearHiccup();
        Map<Integer, ChangeJudgement> byCollection = new LinkedHashMap<>();
        Memberships.idsOf(before).forEach(id -> byCollection.put(id, judgement));
        if (observation.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT) {
            updated.clearViewNoise();
        }
        for (View view : observation.getViewsList()) {
            PageNoise noise = before.getViewNoiseOrDefault(view.getSelectors(), PageNoise.getDefaultInstance());
            ChangeJudgement own = judge.judge(observation.toBuilder()
                    .setPage(before.toBuilder().setNoise(noise))
                    .setDocument(view.getDocument())
                    .build());
            if (updated.getViewNoiseCount() < MAX_VIEWS_WITH_NOISE) {
                updated.putViewNoise(view.getSelectors(), own.noise());
            }
            view.getCollectionsList().forEach(id -> byCollection.put(id, own));
        }
        boolean changed = byCollection.values().stream().anyMatch(ChangeJudgement::contentChanged);
        visit.addAllPlaces(byCollection.values().stream()
                .flatMap(own -> own.places().stream())
                .distinct()
                .toList());
        PageState page = updated.build();
        if (!changed && judgement.evidence().getLearnedCount() > 0) {
            page = policy.discountChanges(page, site);
        }
        RevisitPolicy.Observed observed = policy.observe(page, liveVisit(observation, changed), site);
        observed.evidence().ifPresent(outcome::setEvidence);

        boolean appeared = before.getPresence() != Presence.PRESENCE_LIVE;
        boolean recovered = !appeared && before.getHiccup().getReported() && !confirmed.getReported();
        byCollection.forEach((id, own) -> {
            if (appeared || recovered || own.changed()) {
                ChangeKind kind = appeared ? ChangeKind.CHANGE_KIND_NEW : ChangeKind.CHANGE_KIND_CHANGED;
                ChangeEvent.Builder event = VisitEvents.of(
                        observation, kind, observed.page(), own.report().orElse(ChangeEvent.getDefaultInstance()));
                if (appeared || recovered) {
                    event.setSecondary(observed.page().getAsset());
                }
                if (recovered) {
                    event.setReason("it can be read again");
                } else if (confirmed.getKind() == Hiccup.HICCUP_EMPTY) {
                    event.setReason(confirmed.getReason());
                }
                events.add(id, event.build());
            }
        });
        return observed.page();
    }

    private PageState absent(Observation observation, Presence presence, String reason, CollectionEvents events) {
        PageState before = observation.getPage();
        if (before.getPresence() == Presence.PRESENCE_LIVE) {
            ChangeEvent gone = VisitEvents.of(
                            observation, ChangeKind.CHANGE_KIND_GONE, before, ChangeEvent.getDefaultInstance())
                    .setReason(reason)
                    .build();
            Memberships.idsOf(before).forEach(id -> events.add(id, gone));
        }
        return policies.of(before)
                .absent(
                        before.toBuilder().clearHiccup().build(),
                        presence,
                        observation.getFetch().getTimeMs());
    }

    private static LiveVisit liveVisit(Observation observation, boolean changed) {
        Fetch fetch = observation.getFetch();
        long serverAhead = fetch.getServerDateMs() == 0 ? 0 : fetch.getServerDateMs() - fetch.getTimeMs();
        long modified = fetch.getLastModifiedMs() == 0 ? 0 : fetch.getLastModifiedMs() - serverAhead;
        return new LiveVisit(
                fetch.getTimeMs(),
                changed,
                modified,
                new MinHashSketch(observation.getDocument().getSketchList()));
    }

    /** A 304 updates only the validators that it carries (RFC 9111, section 3.2). */
    private static PageState.Builder withVersion(Observation observation) {
        Fetch fetch = observation.getFetch();
        PageState.Builder page = observation.getPage().toBuilder();
        boolean whole = fetch.getStatus() != VisitStatus.VISIT_STATUS_NOT_MODIFIED;
        if (whole || !fetch.getEtag().isEmpty()) {
            page.setEtag(fetch.getEtag());
        }
        if (whole || !fetch.getLastModified().isEmpty()) {
            page.setLastModified(fetch.getLastModified());
        }
        if (fetch.getStatus() == VisitStatus.VISIT_STATUS_CONTENT) {
            Capture capture = VisitEvents.lastCapture(observation)
                    .orElseThrow(() -> new IllegalArgumentException("content without a capture"));
            page.setStored(VersionIndex.storedResponse(capture, fetch))
                    .setContentDigest(observation.getDocument().getContentDigest())
                    .setTitle(cut(observation.getDocument().getTitle()))
                    .setNoindex(observation.getDocument().getNoindex())
                    .setAsset(AssetTypes.isAsset(capture.getMediaType()))
                    .setTextHash(observation.getTraits().getTextHash())
                    .setLinksOnSite(observation.getLinkMarksCount() > 0);
        }
        return page;
    }

    private static VersionIndex.Entry entry(
            Observation observation,
            PageState page,
            Visit.Builder visit,
            VisitForecast forecast,
            List<RankedWord> bestWords) {
        boolean shown =
                page.getPresence() == Presence.PRESENCE_LIVE && page.getFailures() == 0 && !visit.getUnconfirmed();
        String title = shown ? VisitEvents.title(observation, page) : page.getTitle();
        if (shown) {
            visit.setContent(page.getStored()).setTitle(title);
        }
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(page)
                .setFetch(visit.getFetch())
                .setTitle(title)
                .setChangesPerDay(forecast.changesPerDay())
                .setNextVisitMs(forecast.visitMs())
                .setReason(forecast.reason())
                .addAllBestWords(bestWords)
                .build();
        return new VersionIndex.Entry(observation.getPage(), visit.build(), latest);
    }

    private static String cut(String title) {
        return title.codePointCount(0, title.length()) <= TITLE_LENGTH
                ? title
                : title.substring(0, title.offsetByCodePoints(0, TITLE_LENGTH - 1)) + "…";
    }
}
