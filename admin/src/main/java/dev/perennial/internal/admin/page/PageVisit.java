package dev.perennial.internal.admin.page;

import com.google.common.base.Strings;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One visit to a page.
 *
 * @param archived the response record that holds what the page showed, which an earlier visit may have written
 * @param memento where the console serves that, relative to its root
 */
public record PageVisit(
        Instant time,
        VisitStatus status,
        @Nullable Integer httpStatus,
        @Nullable String detail,
        double durationSeconds,
        long payloadBytes,
        boolean truncated,
        @Nullable Boolean unconfirmed,
        @Nullable String finalUrl,
        @Nullable String redirectUrl,
        @Nullable ChangeKind change,
        @Nullable String title,
        @Nullable String mediaType,
        @Nullable String digest,
        @Nullable ArchivedRecord archived,
        @Nullable String memento) {

    static PageVisit of(String url, Visit visit, Optional<RecordLocation> archived) {
        Fetch fetch = visit.getFetch();
        int captures = visit.getCapturesCount();
        return new PageVisit(
                Instant.ofEpochMilli(fetch.getTimeMs()),
                fetch.getStatus(),
                fetch.getHttpStatus() == 0 ? null : fetch.getHttpStatus(),
                Strings.emptyToNull(fetch.getDetail()),
                fetch.getDurationMs() / 1e3,
                fetch.getPayloadBytes(),
                fetch.getTruncated(),
                visit.getUnconfirmed() ? true : null,
                Strings.emptyToNull(fetch.getFinalUrl()),
                Strings.emptyToNull(fetch.getRedirectUrl()),
                visit.getChange() == ChangeKind.CHANGE_KIND_UNSPECIFIED ? null : visit.getChange(),
                Strings.emptyToNull(visit.getTitle()),
                captures == 0
                        ? null
                        : Strings.emptyToNull(visit.getCaptures(captures - 1).getMediaType()),
                visit.hasContent() ? WarcRecords.digestText(visit.getContent().getPayloadDigest()) : null,
                archived.map(ArchivedRecord::of).orElse(null),
                visit.hasContent() ? mementoOf(url, fetch.getTimeMs()) : null);
    }

    public static String mementoOf(String url, long timeMs) {
        return "memento/" + Timestamps.stamp(timeMs) + "/" + url;
    }
}
