package dev.perennial.internal.admin.feed;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.page.ArchivedRecord;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event of the change feed.
 *
 * @param cursor resumes the feed after this event; absent where the event was not read from the feed
 */
public record ChangeView(
        String id,
        String url,
        List<String> collections,
        Instant time,
        ChangeKind kind,
        String title,
        List<String> added,
        List<String> removed,
        boolean textTruncated,
        int httpStatus,
        @Nullable String mediaType,
        @Nullable String finalUrl,
        boolean noindex,
        @Nullable ArchivedRecord archived,
        @Nullable String cursor) {

    static ChangeView of(MessageDelivery<ChangeEvent> delivery, VersionReader archive, CollectionSelection selection) {
        return of(delivery.message(), String.valueOf(delivery.offset() + 1), archive, selection);
    }

    static ChangeView of(
            ChangeEvent event, @Nullable String cursor, VersionReader archive, CollectionSelection selection) {
        return new ChangeView(
                event.getId(),
                event.getUrl(),
                selection.visible(Memberships.namesOf(event)),
                Instant.ofEpochMilli(event.getTimeMs()),
                event.getKind(),
                event.getTitle(),
                event.getAddedList(),
                event.getRemovedList(),
                event.getTextTruncated(),
                event.getHttpStatus(),
                Strings.emptyToNull(event.getMediaType()),
                Strings.emptyToNull(event.getFinalUrl()),
                event.getNoindex(),
                archive.locate(event.getArchived()).map(ArchivedRecord::of).orElse(null),
                cursor);
    }
}
