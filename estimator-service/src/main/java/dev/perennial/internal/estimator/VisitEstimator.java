package dev.perennial.internal.estimator;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.VisitForecast;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.policy.noise.ChangeJudge;
import dev.perennial.internal.policy.noise.ChangeJudgement;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.RankedWord;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import java.util.List;
import java.util.Optional;

/** What follows from one visit: the page's next state and plan, its event and its rows in the version index. */
final class VisitEstimator {
    record Result(Outcome outcome, VersionIndex.Entry entry) {}

    private static final int TITLE_LENGTH = 100;

    private final RevisitPolicy policy;
    private final ChangeJudge judge;

    VisitEstimator(RevisitConfig config) {
        policy = new RevisitPolicy(config);
        judge = new ChangeJudge(config.intervals().min());
    }

    /** Reads no clock, so an observation that is delivered again gives the same result at the same price. */
    Result estimate(Observation observation, FetchPrice price, SearchBatch search) {
        Fetch fetch = observation.getFetch();
        Outcome.Builder outcome =
                Outcome.newBuilder().setStatus(fetch.getStatus()).addAllLinkMarks(observation.getLinkMarksList());
        PageState learned = switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT, VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED -> live(observation, outcome);
            case VISIT_STATUS_GONE -> absent(observation, Presence.PRESENCE_GONE, outcome);
            case VISIT_STATUS_REDIRECT -> absent(observation, Presence.PRESENCE_MOVED, outcome);
            case VISIT_STATUS_ROBOTS_DENIED, VISIT_STATUS_ADDRESS_REFUSED ->
                policy.failed(observation.getPage(), true, fetch.getTimeMs());
            default -> policy.failed(observation.getPage(), false, fetch.getTimeMs());
        };
        if (learned.getRole() == PageRole.PAGE_ROLE_SITEMAP) {
            // What is new in a sitemap shows as the events of its pages.
            outcome.clearEvent();
        }
        learned = search.learn(observation, learned, outcome.hasEvent());
        SiteModel site = observation.getSite().getModel();
        outcome.setPage(policy.plan(learned, site, price, fetch.getTimeMs()));
        return new Result(
                outcome.build(),
                entry(observation, outcome.build(), policy.forecast(learned, site, price), search.bestWords(learned)));
    }

    private PageState live(Observation observation, Outcome.Builder outcome) {
        PageState before = observation.getPage();
        SiteModel site = observation.getSite().getModel();
        ChangeJudgement judgement = judge.judge(observation);
        PageState page = withVersion(observation).setNoise(judgement.noise()).build();
        if (!judgement.changed() && judgement.evidence().getLearnedCount() > 0) {
            page = policy.discountChanges(page, site);
        }
        RevisitPolicy.Observed observed = policy.observe(page, liveVisit(observation, judgement), site);
        observed.evidence().ifPresent(outcome::setEvidence);
        if (!judgement.evidence().equals(NoiseEvidence.getDefaultInstance())) {
            outcome.setNoise(judgement.evidence());
        }
        boolean appeared = before.getPresence() != Presence.PRESENCE_LIVE;
        if (appeared || judgement.changed()) {
            outcome.setEvent(
                    event(observation, appeared ? ChangeKind.CHANGE_KIND_NEW : ChangeKind.CHANGE_KIND_CHANGED, page)
                            .addAllAdded(judgement.added())
                            .addAllRemoved(judgement.removed())
                            .setTextTruncated(judgement.textTruncated()));
        }
        return observed.page();
    }

    private PageState absent(Observation observation, Presence presence, Outcome.Builder outcome) {
        PageState before = observation.getPage();
        if (before.getPresence() == Presence.PRESENCE_LIVE) {
            outcome.setEvent(event(observation, ChangeKind.CHANGE_KIND_GONE, before));
        }
        return policy.absent(before, presence, observation.getFetch().getTimeMs());
    }

    private static LiveVisit liveVisit(Observation observation, ChangeJudgement judgement) {
        Fetch fetch = observation.getFetch();
        long serverAhead = fetch.getServerDateMs() == 0 ? 0 : fetch.getServerDateMs() - fetch.getTimeMs();
        long modified = fetch.getLastModifiedMs() == 0 ? 0 : fetch.getLastModifiedMs() - serverAhead;
        return new LiveVisit(
                fetch.getTimeMs(),
                judgement.changed(),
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
            Capture capture = lastCapture(observation)
                    .orElseThrow(() -> new IllegalArgumentException("content without a capture"));
            page.setStored(StoredResponse.newBuilder()
                            .setLocation(capture.getLocation())
                            .setRecordId(capture.getRecordId())
                            .setDateMs(capture.getDateMs())
                            .setPayloadDigest(capture.getPayloadDigest())
                            .setTargetUrl(fetch.getFinalUrl()))
                    .setContentDigest(observation.getDocument().getContentDigest())
                    .setTitle(cut(observation.getDocument().getTitle()))
                    .setNoindex(observation.getDocument().getNoindex())
                    .setLinksOnSite(observation.getLinkMarksCount() > 0);
        }
        return page;
    }

    private static ChangeEvent.Builder event(Observation observation, ChangeKind kind, PageState page) {
        Fetch fetch = observation.getFetch();
        ChangeEvent.Builder event = ChangeEvent.newBuilder()
                .setUrl(page.getUrl())
                .setTimeMs(fetch.getTimeMs())
                .setKind(kind)
                .setTitle(title(observation, page))
                .setHttpStatus(fetch.getHttpStatus())
                .setFinalUrl(fetch.getFinalUrl())
                .setNoindex(page.getNoindex());
        lastCapture(observation)
                .ifPresent(capture -> event.setArchived(capture.getLocation()).setMediaType(capture.getMediaType()));
        return event;
    }

    private static VersionIndex.Entry entry(
            Observation observation, Outcome outcome, VisitForecast forecast, List<RankedWord> bestWords) {
        PageState page = outcome.getPage();
        Visit.Builder visit = Visit.newBuilder()
                .setFetch(observation.getFetch())
                .addAllCaptures(observation.getCapturesList())
                .setChange(outcome.getEvent().getKind());
        if (page.getPresence() == Presence.PRESENCE_LIVE && page.getFailures() == 0) {
            visit.setContent(page.getStored()).setTitle(title(observation, page));
        }
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(page)
                .setFetch(observation.getFetch())
                .setTitle(title(observation, page))
                .setChangesPerDay(forecast.changesPerDay())
                .setNextVisitMs(forecast.visitMs())
                .setReason(forecast.reason())
                .addAllBestWords(bestWords)
                .build();
        return new VersionIndex.Entry(observation.getPage(), visit.build(), latest);
    }

    private static String title(Observation observation, PageState page) {
        boolean content = observation.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT;
        return content ? observation.getDocument().getTitle() : page.getTitle();
    }

    private static String cut(String title) {
        return title.codePointCount(0, title.length()) <= TITLE_LENGTH
                ? title
                : title.substring(0, title.offsetByCodePoints(0, TITLE_LENGTH - 1)) + "…";
    }

    private static Optional<Capture> lastCapture(Observation observation) {
        int count = observation.getCapturesCount();
        return count == 0 ? Optional.empty() : Optional.of(observation.getCaptures(count - 1));
    }
}
