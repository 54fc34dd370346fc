package dev.perennial.internal.estimator;

import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Optional;

/** Fills in what an event tells of its visit. */
final class VisitEvents {
    private VisitEvents() {}

    static ChangeEvent.Builder of(Observation observation, ChangeKind kind, PageState page, ChangeEvent report) {
        Fetch fetch = observation.getFetch();
        ChangeEvent.Builder event = report.toBuilder()
                .setSecondary(report.getSecondary() || page.getAsset())
                .setUrl(page.getUrl())
                .setTimeMs(fetch.getTimeMs())
                .setKind(kind)
                .setTitle(kind == ChangeKind.CHANGE_KIND_GONE ? page.getTitle() : title(observation, page))
                .setHttpStatus(fetch.getHttpStatus())
                .setFinalUrl(fetch.getFinalUrl())
                .setNoindex(page.getNoindex());
        lastCapture(observation)
                .ifPresent(capture -> event.setArchived(capture.getLocation()).setMediaType(capture.getMediaType()));
        return event;
    }

    /** For a collection that the page has joined since it was first fetched. */
    static ChangeEvent ofStored(Observation observation, PageState page) {
        return ChangeEvent.newBuilder()
                .setUrl(page.getUrl())
                .setTimeMs(observation.getFetch().getTimeMs())
                .setKind(ChangeKind.CHANGE_KIND_NEW)
                .setTitle(page.getTitle())
                .setHttpStatus(200)
                .setSecondary(page.getAsset())
                .setArchived(page.getStored().getLocation())
                .setFinalUrl(page.getStored().getTargetUrl())
                .setNoindex(page.getNoindex())
                .build();
    }

    static String title(Observation observation, PageState page) {
        boolean content = observation.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT;
        return content ? observation.getDocument().getTitle() : page.getTitle();
    }

    static Optional<Capture> lastCapture(Observation observation) {
        int count = observation.getCapturesCount();
        return count == 0 ? Optional.empty() : Optional.of(observation.getCaptures(count - 1));
    }
}
