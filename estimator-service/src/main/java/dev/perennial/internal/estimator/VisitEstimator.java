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
    Result of(Observation seen, FetchPrice price, SearchBatch search) {
        Fetch fetch = seen.getFetch();
        Outcome.Builder outcome =
                Outcome.newBuilder().setStatus(fetch.getStatus()).addAllLinkMarks(seen.getLinkMarksList());
        PageState learned = switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT, VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED -> shown(seen, outcome);
            case VISIT_STATUS_GONE -> absent(seen, Presence.PRESENCE_GONE, outcome);
            case VISIT_STATUS_REDIRECT -> absent(seen, Presence.PRESENCE_MOVED, outcome);
            case VISIT_STATUS_ROBOTS_DENIED, VISIT_STATUS_ADDRESS_REFUSED ->
                policy.failed(seen.getPage(), true, fetch.getTimeMs());
            default -> policy.failed(seen.getPage(), false, fetch.getTimeMs());
        };
        if (learned.getRole() == PageRole.PAGE_ROLE_SITEMAP) {
            // What is new in a sitemap shows as the events of its pages.
            outcome.clearEvent();
        }
        learned = search.learn(seen, learned, outcome.hasEvent());
        SiteModel site = seen.getSite().getModel();
        outcome.setPage(policy.plan(learned, site, price, fetch.getTimeMs()));
        return new Result(
                outcome.build(),
                entry(seen, outcome.build(), policy.forecast(learned, site, price), search.bestWords(learned)));
    }

    private PageState shown(Observation seen, Outcome.Builder outcome) {
        PageState before = seen.getPage();
        SiteModel site = seen.getSite().getModel();
        ChangeJudgement judgement = judge.judge(seen);
        PageState page = withVersion(seen).setNoise(judgement.noise()).build();
        if (!judgement.changed() && judgement.evidence().getLearnedCount() > 0) {
            page = policy.discountChanges(page, site);
        }
        RevisitPolicy.Observed observed = policy.observe(page, sighting(seen, judgement), site);
        observed.evidence().ifPresent(outcome::setEvidence);
        if (!judgement.evidence().equals(NoiseEvidence.getDefaultInstance())) {
            outcome.setNoise(judgement.evidence());
        }
        boolean appeared = before.getPresence() != Presence.PRESENCE_LIVE;
        if (appeared || judgement.changed()) {
            outcome.setEvent(event(seen, appeared ? ChangeKind.CHANGE_KIND_NEW : ChangeKind.CHANGE_KIND_CHANGED, page)
                    .addAllAdded(judgement.added())
                    .addAllRemoved(judgement.removed())
                    .setTextTruncated(judgement.textTruncated()));
        }
        return observed.page();
    }

    private PageState absent(Observation seen, Presence presence, Outcome.Builder outcome) {
        PageState before = seen.getPage();
        if (before.getPresence() == Presence.PRESENCE_LIVE) {
            outcome.setEvent(event(seen, ChangeKind.CHANGE_KIND_GONE, before));
        }
        return policy.absent(before, presence, seen.getFetch().getTimeMs());
    }

    private static LiveVisit sighting(Observation seen, ChangeJudgement judgement) {
        Fetch fetch = seen.getFetch();
        long serverAhead = fetch.getServerDateMs() == 0 ? 0 : fetch.getServerDateMs() - fetch.getTimeMs();
        long modified = fetch.getLastModifiedMs() == 0 ? 0 : fetch.getLastModifiedMs() - serverAhead;
        return new LiveVisit(
                fetch.getTimeMs(),
                judgement.changed(),
                modified,
                new MinHashSketch(seen.getDocument().getSketchList()));
    }

    /** A 304 updates only the validators that it carries (RFC 9111, section 3.2). */
    private static PageState.Builder withVersion(Observation seen) {
        Fetch fetch = seen.getFetch();
        PageState.Builder page = seen.getPage().toBuilder();
        boolean whole = fetch.getStatus() != VisitStatus.VISIT_STATUS_NOT_MODIFIED;
        if (whole || !fetch.getEtag().isEmpty()) {
            page.setEtag(fetch.getEtag());
        }
        if (whole || !fetch.getLastModified().isEmpty()) {
            page.setLastModified(fetch.getLastModified());
        }
        if (fetch.getStatus() == VisitStatus.VISIT_STATUS_CONTENT) {
            Capture capture =
                    lastCapture(seen).orElseThrow(() -> new IllegalArgumentException("content without a capture"));
            page.setStored(StoredResponse.newBuilder()
                            .setLocation(capture.getLocation())
                            .setRecordId(capture.getRecordId())
                            .setDateMs(capture.getDateMs())
                            .setPayloadDigest(capture.getPayloadDigest())
                            .setTargetUrl(fetch.getFinalUrl()))
                    .setContentDigest(seen.getDocument().getContentDigest())
                    .setTitle(cut(seen.getDocument().getTitle()))
                    .setNoindex(seen.getDocument().getNoindex())
                    .setLinksOnSite(seen.getLinkMarksCount() > 0);
        }
        return page;
    }

    private static ChangeEvent.Builder event(Observation seen, ChangeKind kind, PageState page) {
        Fetch fetch = seen.getFetch();
        ChangeEvent.Builder event = ChangeEvent.newBuilder()
                .setUrl(page.getUrl())
                .setTimeMs(fetch.getTimeMs())
                .setKind(kind)
                .setTitle(title(seen, page))
                .setHttpStatus(fetch.getHttpStatus())
                .setFinalUrl(fetch.getFinalUrl())
                .setNoindex(page.getNoindex());
        lastCapture(seen)
                .ifPresent(capture -> event.setArchived(capture.getLocation()).setMediaType(capture.getMediaType()));
        return event;
    }

    private static VersionIndex.Entry entry(
            Observation seen, Outcome outcome, VisitForecast forecast, List<RankedWord> bestWords) {
        PageState page = outcome.getPage();
        Visit.Builder visit = Visit.newBuilder()
                .setFetch(seen.getFetch())
                .addAllCaptures(seen.getCapturesList())
                .setChange(outcome.getEvent().getKind());
        if (page.getPresence() == Presence.PRESENCE_LIVE && page.getFailures() == 0) {
            visit.setContent(page.getStored()).setTitle(title(seen, page));
        }
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(page)
                .setFetch(seen.getFetch())
                .setTitle(title(seen, page))
                .setChangesPerDay(forecast.changesPerDay())
                .setNextVisitMs(forecast.visitMs())
                .setReason(forecast.reason())
                .addAllBestWords(bestWords)
                .build();
        return new VersionIndex.Entry(seen.getPage(), visit.build(), latest);
    }

    private static String title(Observation seen, PageState page) {
        boolean content = seen.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT;
        return content ? seen.getDocument().getTitle() : page.getTitle();
    }

    private static String cut(String title) {
        return title.codePointCount(0, title.length()) <= TITLE_LENGTH
                ? title
                : title.substring(0, title.offsetByCodePoints(0, TITLE_LENGTH - 1)) + "…";
    }

    private static Optional<Capture> lastCapture(Observation seen) {
        int count = seen.getCapturesCount();
        return count == 0 ? Optional.empty() : Optional.of(seen.getCaptures(count - 1));
    }
}
