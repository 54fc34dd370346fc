package dev.perennial.internal.simulator.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A page of the {@link SearchWeb}: an article, five items and a side note. Each version is a function of its number. */
final class SearchPage {
    /** What a change replaces. */
    enum Kind {
        /** The side note, which holds no word that is searched for. */
        COSMETIC,
        /** The oldest item, by one on another topic. */
        SCROLL,
        /** The article, by one on another topic. */
        REWRITE
    }

    private static final int ITEMS = 5;
    private static final int SHINGLE_WORDS = 4;

    private final long seed;
    private final Kind kind;
    private final double periodMs;
    private final long[] changesMs;

    /** Changes come at random, with this mean time between them. */
    SearchPage(Kind kind, double periodMs, long endMs, RandomGenerator random) {
        this.seed = random.nextLong();
        this.kind = kind;
        this.periodMs = periodMs;
        LongSupplier gap = () -> 1 + Math.round(periodMs * random.nextExponential());
        changesMs = LongStream.iterate(gap.getAsLong(), time -> time <= endMs, time -> time + gap.getAsLong())
                .toArray();
    }

    double changesPerMs() {
        return 1 / periodMs;
    }

    int changes() {
        return changesMs.length;
    }

    int versionAt(long timeMs) {
        int found = Arrays.binarySearch(changesMs, timeMs);
        return found >= 0 ? found + 1 : -found - 1;
    }

    List<String> paragraphs(int version) {
        List<String> paragraphs = new ArrayList<>();
        paragraphs.add(passage(randomFor(0, kind == Kind.REWRITE ? version : 0), 12, 60));
        for (int item = ITEMS; item > 0; item--) {
            paragraphs.add(passage(randomFor(1, item + (kind == Kind.SCROLL ? version : 0)), 3, 10));
        }
        RandomGenerator note = randomFor(2, kind == Kind.COSMETIC ? version : 0);
        paragraphs.add(SyntheticVocabulary.filler(randomFor(3, 0).nextInt(5, 80) + note.nextInt(5), note));
        return paragraphs;
    }

    /** For each change, the share of shingles that differ across it. */
    double[] changedShares() {
        double[] shares = new double[changes()];
        Set<List<String>> before = shingles(0);
        for (int change = 0; change < shares.length; change++) {
            Set<List<String>> after = shingles(change + 1);
            long common = after.stream().filter(before::contains).count();
            shares[change] = 1 - (double) common / (before.size() + after.size() - common);
            before = after;
        }
        return shares;
    }

    private Set<List<String>> shingles(int version) {
        List<String> words = List.of(String.join(" ", paragraphs(version)).split(" ", -1));
        return IntStream.rangeClosed(SHINGLE_WORDS, words.size())
                .mapToObj(end -> words.subList(end - SHINGLE_WORDS, end))
                .collect(Collectors.toSet());
    }

    private static String passage(RandomGenerator random, int maxTopicWords, int fillers) {
        int topic = SyntheticVocabulary.topic(random);
        String topical = Stream.generate(() -> SyntheticVocabulary.wordOf(topic, random))
                .limit(1L + random.nextInt(maxTopicWords))
                .collect(Collectors.joining(" "));
        return topical + " " + SyntheticVocabulary.filler(fillers, random);
    }

    private RandomGenerator randomFor(int part, int number) {
        return new SplittableRandom(new SplittableRandom(seed + ((long) part << 32) + number).nextLong());
    }
}
