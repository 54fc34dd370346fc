package dev.perennial.internal.admin.feed;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.page.ArchivedRecord;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.scope.AssetTypes;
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
        boolean main,
        @Nullable String reason,
        String title,
        List<String> added,
        List<String> removed,
        boolean textTruncated,
        @Nullable Integer wordsAdded,
        @Nullable Integer wordsRemoved,
        @Nullable Float changedShare,
        int httpStatus,
        @Nullable String mediaType,
        @Nullable String finalUrl,
        @Nullable List<String> aliases,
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
                isMain(event),
                Strings.emptyToNull(event.getReason()),
                event.getTitle(),
                event.getAddedList(),
                event.getRemovedList(),
                event.getTextTruncated(),
                event.hasChangedShare() ? event.getWordsAdded() : null,
                event.hasChangedShare() ? event.getWordsRemoved() : null,
                event.hasChangedShare() ? event.getChangedShare() : null,
                event.getHttpStatus(),
                Strings.emptyToNull(event.getMediaType()),
                Strings.emptyToNull(event.getFinalUrl()),
                event.getAliasesCount() == 0 ? null : event.getAliasesList(),
                event.getNoindex(),
                archive.locate(event.getArchived()).map(ArchivedRecord::of).orElse(null),
                cursor);
    }

    /** An event of format 1 tells only by its media type. */
    static boolean isMain(ChangeEvent event) {
        return !event.getSecondary() && !AssetTypes.isAsset(event.getMediaType());
    }
}
