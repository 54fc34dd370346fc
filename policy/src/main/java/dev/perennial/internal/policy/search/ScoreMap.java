package dev.perennial.internal.policy.search;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.RankMaps;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * One term's map between score and rank: a histogram whose ranges of ranks widen exponentially, with evenly spaced
 * scores within each (Pandey, 2008). It is exact for the first eight ranks and takes 43 bytes for ten million pages.
 */
final class ScoreMap {
    static final int TOP_SCORE = 255;
    static final ScoreMap EMPTY = new ScoreMap(0, ByteString.EMPTY);

    private static final int EXACT_RANKS = 8;
    /** The ranks whose scores are kept. Part of the stored format. */
    private static final long[] RANKS = LongStream.iterate(1, rank -> rank < EXACT_RANKS ? rank + 1 : rank * 3 / 2)
            .limit(80)
            .toArray();

    private final long pages;
    private final ByteString knots;

    ScoreMap(long pages, ByteString knots) {
        this.pages = pages;
        this.knots = knots;
    }

    /** Takes the number of pages at each score. */
    static ScoreMap of(int[] histogram) {
        long pages = Arrays.stream(histogram).asLongStream().sum();
        ByteBuffer knots = ByteBuffer.allocate(RANKS.length);
        long seen = 0;
        long lastRank = 0;
        for (int score = TOP_SCORE; score > 0; score--) {
            seen += histogram[score];
            while (lastRank < pages && Math.min(pages, RANKS[knots.position()]) <= seen) {
                lastRank = RANKS[knots.position()];
                knots.put((byte) score);
            }
        }
        return new ScoreMap(pages, ByteString.copyFrom(knots.flip()));
    }

    RankMaps.Term toProto(int term) {
        return RankMaps.Term.newBuilder()
                .setTerm(term)
                .setPages(pages)
                .setKnots(knots)
                .build();
    }

    /** The best rank that a page with this score may have. */
    long rank(int score) {
        return 1 + atLeast(score + 1);
    }

    /** What a page gets that is listed with this score. Pages that tie share their ranks. */
    double attention(int score) {
        if (score == 0) {
            return 0;
        }
        long first = rank(score);
        long last = Math.max(first, atLeast(score));
        return RankAttention.sum(first, last) / (last - first + 1);
    }

    /**
     * What searchers gain when a page that is listed with one score is listed with its true one, where 0 means not at
     * all. This is the paper's sum over displaced pages, taken by score instead of by rank: each step of score adds the
     * attention of the rank that the page has there. So a map that is a little old still gives no negative gain.
     */
    double gain(int listed, int actual) {
        double before = attention(listed);
        long ahead = atLeast(listed + 1);
        double gain = 0;
        for (int score = listed + 1; score <= actual; score++) {
            gain += RankAttention.at(1.0 + atLeast(score)) - before;
        }
        for (int score = listed; score > actual; score--) {
            // From here down, the map counts the page itself.
            gain += before - RankAttention.at((double) Math.max(ahead + 1, atLeast(score)));
        }
        return Math.max(0, gain);
    }

    private long atLeast(int score) {
        int knot = 0;
        while (knot < knots.size() && scoreAt(knot) >= score) {
            knot++;
        }
        if (knot == 0 || knot == knots.size()) {
            return knot == 0 ? 0 : pages;
        }
        long between = Math.min(pages, RANKS[knot]) - RANKS[knot - 1] - 1;
        int above = scoreAt(knot - 1);
        return RANKS[knot - 1] + Math.round(between * (above - score + 0.5) / (above - scoreAt(knot)));
    }

    private int scoreAt(int knot) {
        return Byte.toUnsignedInt(knots.byteAt(knot));
    }
}
