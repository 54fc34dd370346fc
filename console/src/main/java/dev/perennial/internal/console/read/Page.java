package dev.perennial.internal.console.read;

import dev.perennial.internal.proto.PageRole;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the crawl knows about a URL and means to do with it.
 *
 * @param explanation the reason for the next visit, or for there being none
 */
public record Page(
        String url,
        String site,
        State state,
        String explanation,
        @Nullable String title,
        @Nullable Instant discovered,
        @Nullable PageRole role,
        @Nullable Integer depth,
        @Nullable Float weight,
        @Nullable PageVisit lastVisit,
        @Nullable Instant nextVisit,
        @Nullable Double changesPerDay,
        @Nullable SearchStanding search) {

    public enum State {
        LIVE,
        GONE,
        MOVED,
        FAILING,
        /** By robots.txt, or because its address is private. */
        FORBIDDEN,
        /** For its first fetch. */
        WAITING,
        REMOVED,
        /** Unknown, and the link filter would not let it in. */
        REFUSED,
        UNKNOWN;

        public boolean isScheduled() {
            return this != REMOVED && this != REFUSED && this != UNKNOWN;
        }
    }
}
