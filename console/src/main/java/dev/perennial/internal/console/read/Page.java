package dev.perennial.internal.console.read;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.perennial.internal.policy.discovery.Yields;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.time.Instant;
import java.util.Optional;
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
        @JsonProperty("yield") @Nullable Yield finds,
        @Nullable SearchStanding search) {

    /**
     * The new pages that it leads to.
     *
     * @param ownShare the part of them that is worth finding, and that no better page leads to
     */
    public record Yield(double newPagesPerDay, double ownShare) {
        static Optional<Yield> of(PageState page) {
            double rate = Yields.rate(page.getPageYield());
            return rate > 0
                    ? Optional.of(new Yield(rate * 86_400, page.getPageYield().getShare()))
                    : Optional.empty();
        }
    }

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
