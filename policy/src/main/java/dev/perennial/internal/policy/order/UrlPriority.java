package dev.perennial.internal.policy.order;

import dev.perennial.internal.core.order.CrawlOrder;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.proto.StandingOrBuilder;
import dev.perennial.internal.proto.TopicClue;
import dev.perennial.internal.proto.TopicVerdict;

/** Turns what is known about a URL into its priority level, by which URLs are compared, and its weight in revisits. */
public final class UrlPriority {
    public static final int LEVELS = 96;

    /**
     * How many levels better an excluded page must be to replace a kept one, so that two do not keep changing places.
     */
    public static final int MARGIN = 2;

    /** The chance that PageRank's surfer follows a link (Cho, 2001). */
    public static final double DAMPING = 0.9;

    private static final int LEVELS_PER_DOUBLING = 3;
    private static final int LOWEST_ALIVE = MARGIN + 1;
    private static final int LEVEL_OF_ONE = 33;
    private static final int MAX_IMPORTANCE = 64;
    private static final int IMPORTANCE_ON_TOPIC = 8;
    private static final double IMPORTANCE_SLACK = 0.7;
    // A page passes its rank on again when that has moved by this share.
    private static final double TOLERANCE = 0.1;

    private final CrawlOrder order;
    private final int topicDistance;
    private final boolean capped;

    public UrlPriority(OrderConfig config) {
        order = config.order();
        topicDistance = config.topicDistance();
        capped = config.maxPages().isPresent();
    }

    /** See {@code PageState.ranked_as}. */
    public int code() {
        int kind = switch (order.kind()) {
            case BREADTH -> 0;
            case BACKLINKS -> 1;
            case PAGERANK -> 2;
            case TOPIC -> 3;
        };
        return 2 * kind + (capped ? 1 : 0);
    }

    /** Whether URLs are compared at all. Otherwise they are fetched in the order found. */
    public boolean ranks() {
        return code() != 0;
    }

    public boolean hasPageLimit() {
        return capped;
    }

    /** A fall of one level is ignored, so that a score on a boundary does not move its URL to and fro. */
    public int level(StandingOrBuilder rankState, int depth) {
        if (rankState.getSeed()) {
            return LEVELS;
        }
        if (rankState.getDead()) {
            return 0;
        }
        int level = switch (order.kind()) {
            case BREADTH -> LEVELS - 1 - MARGIN * Math.min(depth, LEVELS);
            case BACKLINKS -> logarithmic((double) rankState.getBacklinks());
            case PAGERANK -> logarithmic(rankState.getRank());
            case TOPIC -> topical(rankState);
        };
        level = Math.max(LOWEST_ALIVE, Math.min(LEVELS - 1, level));
        return level == rankState.getLevel() - 1 && order.countsLinks() && rankState.getLevel() < LEVELS
                ? level + 1
                : level;
    }

    /** The factor on the page's weight: a power of two, so that it seldom changes. 0 stands for 1. */
    public int importance(StandingOrBuilder rankState) {
        double exact = switch (order.kind()) {
            case BREADTH -> 1;
            case BACKLINKS -> (double) rankState.getBacklinks();
            case PAGERANK -> 1 + rankState.getRank();
            case TOPIC -> rankState.getVerdict() == TopicVerdict.TOPIC_VERDICT_ON ? IMPORTANCE_ON_TOPIC : 1;
        };
        int present = rankState.getImportance();
        if (exact < present && exact >= IMPORTANCE_SLACK * present) {
            return present;
        }
        return exact < 2 ? 0 : Integer.highestOneBit((int) Math.min(MAX_IMPORTANCE, exact));
    }

    /**
     * The levels by which a site's scores will rise once all of it has been read. Most links stay within their site, so
     * without this the site that is crawled first would always look best.
     */
    public int siteLevelBonus(long pages, long unfetched) {
        return order.countsLinks() ? logarithmic((pages + 1.0) / Math.max(1, pages - unfetched + 1)) - LEVEL_OF_ONE : 0;
    }

    /** Whether the page's rank has moved enough to be passed on again. */
    public boolean needsRedistribution(StandingOrBuilder rankState) {
        return order.kind() == CrawlOrder.Kind.PAGERANK
                && rankState.getHanded() > 0
                && Math.abs(1 + rankState.getRank() - rankState.getHanded()) > TOLERANCE * rankState.getHanded();
    }

    private int topical(StandingOrBuilder rankState) {
        TopicClue clue = rankState.getClue();
        int reach = Math.min(clue.getReach(), topicDistance);
        int tier = switch (rankState.getVerdict()) {
            case TOPIC_VERDICT_ON -> 2 * topicDistance + 2;
            case TOPIC_VERDICT_OFF -> reach;
            default -> reach + (clue.getNamed() ? topicDistance + 1 : 0);
        };
        return LOWEST_ALIVE + MARGIN * tier;
    }

    private static int logarithmic(double score) {
        return score <= 0
                ? 0
                : LEVEL_OF_ONE + (int) Math.floor(LEVELS_PER_DOUBLING * Math.log(score) / Math.log(2) + 1e-9);
    }
}
