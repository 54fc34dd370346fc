package dev.perennial.internal.admin.page;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.perennial.internal.admin.site.LearnedRule;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.discovery.YieldEstimator;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.TopicVerdict;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the crawl knows about a URL and means to do with it.
 *
 * @param explanation the reason for the next visit, or for there being none
 */
public record PageView(
        String url,
        String site,
        List<String> collections,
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
        @Nullable Integer markedNoise,
        @JsonProperty("yield") @Nullable Yield finds,
        @Nullable SearchRankView search,
        @Nullable Importance importance,
        @Nullable String aliasOf,
        @Nullable List<String> aliases,
        @Nullable LearnedRule rule,
        @Nullable ArchivedRobots robots) {

    /** The version of robots.txt that forbade the page. */
    public record ArchivedRobots(String url, Instant time) {}

    static PageView purged(String url) {
        return new PageView(
                url,
                PageUrls.hostOf(url),
                List.of(),
                State.REMOVED,
                "It was purged from the crawl and the archive. A seed brings it back.",
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    /** What {@code --order} has found: the factor on the page's weight, and the scores that it keeps. */
    public record Importance(
            int factor,
            @Nullable Long backlinks,
            @Nullable Double pagerank,
            @Nullable Boolean onTopic) {
        static Optional<Importance> of(Standing standing) {
            boolean linked = standing.getBacklinks() > 0;
            boolean judged = standing.getVerdict() != TopicVerdict.TOPIC_VERDICT_UNREAD;
            return linked || judged
                    ? Optional.of(new Importance(
                            Math.max(1, standing.getImportance()),
                            linked ? standing.getBacklinks() : null,
                            linked ? 1 + standing.getRank() : null,
                            judged ? standing.getVerdict() == TopicVerdict.TOPIC_VERDICT_ON : null))
                    : Optional.empty();
        }
    }

    /**
     * The new pages that it leads to.
     *
     * @param ownShare the part of them that is worth finding, and that no better page leads to
     */
    public record Yield(double newPagesPerDay, double ownShare) {
        static Optional<Yield> of(PageState page) {
            double rate = YieldEstimator.rate(page.getPageYield());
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
        /** Kept out by {@code --max-pages}. */
        OUTSIDE,
        /** By a rule that its site has learned. */
        HELD,
        /** Another name for a page, which is visited in its place. */
        ALIAS,
        REMOVED,
        /** Unknown, and the link filter would not let it in. */
        REFUSED,
        UNKNOWN;

        /** By what its site has learned. */
        public boolean isSetAside() {
            return this == HELD || this == ALIAS;
        }

        public boolean isScheduled() {
            return this != OUTSIDE && !isSetAside() && this != REMOVED && this != REFUSED && this != UNKNOWN;
        }
    }
}
