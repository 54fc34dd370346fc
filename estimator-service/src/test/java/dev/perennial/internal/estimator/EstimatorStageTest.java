package dev.perennial.internal.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EstimatorStageTest {
    private static final String URL = "https://example.org/page";
    private static final long HOUR = 3_600_000;

    private final MemoryStore store = new MemoryStore();
    private final VersionIndex index = new VersionIndex(store);
    private long now = 1_700_000_000_000L;
    private final EstimatorStage estimator =
            new EstimatorStage(store, CollectionSource.of(Settings.DEFAULTS), () -> Instant.ofEpochMilli(now));
    private PageState page = PageState.newBuilder().setUrl(URL).build();

    @Test
    void aFirstVersionIsNewAndStored() {
        Outcome outcome = accept(content(1));

        assertThat(outcome.getEvent().getKind()).isEqualTo(ChangeKind.CHANGE_KIND_NEW);
        assertThat(outcome.getEvent().getArchived().getOffset()).isEqualTo(1);
        assertThat(page.getStored().getLocation().getOffset()).isEqualTo(1);
        assertThat(page.getEtag()).isEqualTo("v1");
        assertThat(outcome.hasEvidence()).isFalse();
        LatestVisit latest = index.latest(URL).orElseThrow();
        assertThat(latest.getNextVisitMs() - now).isBetween(60_000L, 300_000L);
        assertThat(latest.getReason()).contains("little is known");
    }

    @Test
    void a304IsAnUnchangedVisitThatKeepsTheVersionAndRefreshesWhatItCarries() {
        accept(content(1));
        Observation.Builder observation = visit(VisitStatus.VISIT_STATUS_NOT_MODIFIED);
        observation.getFetchBuilder().setLastModified("later");
        Outcome outcome = accept(observation);

        assertThat(outcome.hasEvent()).isFalse();
        assertThat(outcome.getEvidence().getGapS()).isEqualTo(3600);
        assertThat(page.getEtag()).isEqualTo("v1");
        assertThat(page.getLastModified()).isEqualTo("later");
        Visit visit = index.visits(URL, now).findFirst().orElseThrow();
        assertThat(visit.getContent().getLocation().getOffset()).isEqualTo(1);
        assertThat(visit.getTitle()).isEqualTo("Title 1");
    }

    @Test
    void theSameContentInOtherBytesIsStoredButIsNoChange() {
        accept(content(1));
        Observation.Builder recompressed = content(2);
        recompressed.getDocumentBuilder().setContentDigest(1);

        assertThat(accept(recompressed).hasEvent()).isFalse();
        assertThat(page.getStored().getLocation().getOffset()).isEqualTo(2);
        assertThat(accept(content(3)).getEvent().getKind()).isEqualTo(ChangeKind.CHANGE_KIND_CHANGED);
    }

    @Test
    void aPageIsGoneOnceAndNewWhenItReturns() {
        assertThat(accept(visit(VisitStatus.VISIT_STATUS_GONE)).hasEvent()).isFalse();
        accept(content(1));

        assertThat(accept(visit(VisitStatus.VISIT_STATUS_GONE)).getEvent().getKind())
                .isEqualTo(ChangeKind.CHANGE_KIND_GONE);
        accept(visit(VisitStatus.VISIT_STATUS_TIMEOUT));
        assertThat(accept(visit(VisitStatus.VISIT_STATUS_GONE)).hasEvent()).isFalse();
        ChangeEvent back = accept(visit(VisitStatus.VISIT_STATUS_IDENTICAL)).getEvent();
        assertThat(back.getKind()).isEqualTo(ChangeKind.CHANGE_KIND_NEW);
        assertThat(back.getTitle()).isEqualTo("Title 1");
    }

    @Test
    void failuresBackOffAndEraseNothing() {
        accept(content(1));
        accept(content(2));
        PageState good = page;
        List<Long> waits = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            assertThat(accept(visit(VisitStatus.VISIT_STATUS_HTTP_ERROR)).hasEvent())
                    .isFalse();
            waits.add(page.getDueMs() - now);
        }

        assertThat(waits).containsExactly(15_000L, 45_000L, 135_000L);
        assertThat(page.getStored()).isEqualTo(good.getStored());
        assertThat(page.getEtag()).isEqualTo("v2");
        assertThat(page.getModel().getLikelihood()).isEqualTo(good.getModel().getLikelihood());
        assertThat(index.visits(URL, now).findFirst().orElseThrow().hasContent())
                .isFalse();
        assertThat(accept(content(3)).getEvidence().getGapS()).isEqualTo(4 * 3600);
        assertThat(page.getFailures()).isZero();
    }

    @Test
    void aForbiddenPageIsCheckedAgainAfterADay() {
        accept(visit(VisitStatus.VISIT_STATUS_ROBOTS_DENIED));

        assertThat(page.getDueMs() - now).isEqualTo(24 * HOUR);
    }

    @Test
    void aSitemapHasNoEventsOfItsOwn() {
        page = page.toBuilder().setRole(PageRole.PAGE_ROLE_SITEMAP).build();

        assertThat(accept(content(1)).hasEvent()).isFalse();
        assertThat(accept(content(2)).hasEvent()).isFalse();
        assertThat(page.getModel().getChanges()).isEqualTo(1);
    }

    @Test
    void anObservationDeliveredAgainGivesTheSameOutcomeAndRows() {
        accept(content(1));
        Observation.Builder observation = content(2);
        Outcome first = accept(observation);
        Optional<LatestVisit> latest = index.latest(URL);
        now += HOUR;

        assertThat(accept(observation)).isEqualTo(first);
        assertThat(index.latest(URL)).isEqualTo(latest);
        assertThat(index.visits(URL, now)).hasSize(2);
    }

    private Outcome accept(Observation.Builder observation) {
        List<Outcome> sent = new ArrayList<>();
        estimator.handle(List.of(observation.build()), envelopes -> {
            assertThat(index.latest(URL).orElseThrow().getFetch())
                    .as("indexed before the outcome is sent")
                    .isEqualTo(observation.getFetch());
            envelopes.forEach(envelope -> sent.add(((SchedulerMessage) envelope.message()).getOutcome()));
        });
        // The scheduler moves a page to its next generation when it accepts an outcome.
        page = sent.get(0).getPage().toBuilder()
                .setGeneration(observation.getPage().getGeneration() + 1)
                .build();
        return sent.get(0);
    }

    private Observation.Builder visit(VisitStatus status) {
        now += HOUR;
        return Observation.newBuilder()
                .setPage(page)
                .setFetch(Fetch.newBuilder().setTimeMs(now).setStatus(status));
    }

    private Observation.Builder content(int version) {
        Observation.Builder observation = visit(VisitStatus.VISIT_STATUS_CONTENT)
                .setDocument(Document.newBuilder().setContentDigest(version).setTitle("Title " + version))
                .addCaptures(Capture.newBuilder()
                        .setUrl(URL)
                        .setLocation(RecordLocation.newBuilder().setOffset(version)));
        observation.getFetchBuilder().setEtag("v" + version);
        return observation;
    }
}
