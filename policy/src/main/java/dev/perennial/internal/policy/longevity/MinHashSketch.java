package dev.perennial.internal.policy.longevity;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The smallest hashes of a page's fragments, from which the share that two versions have in common can be estimated
 * (Broder and others, 1997).
 *
 * @param hashes ascending and distinct
 */
public record MinHashSketch(List<Integer> hashes) {
    public static final MinHashSketch NONE = new MinHashSketch(List.of());
    public static final int SIZE = 24;

    private static final int SHINGLE_WORDS = 4;
    private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

    /** Fragments are runs of four words within a block, or the whole of a shorter block. */
    public static MinHashSketch ofText(List<String> blocks) {
        return ofFragments(blocks.stream().flatMapToLong(block -> shingles(block, SHINGLE_WORDS)));
    }

    public static MinHashSketch ofFragments(LongStream fragments) {
        NavigableSet<Integer> smallest = new TreeSet<>();
        fragments.forEach(fragment -> {
            int hash = Hashing.murmur3_32_fixed().hashLong(fragment).asInt();
            if ((smallest.size() < SIZE || hash < smallest.last()) && smallest.add(hash) && smallest.size() > SIZE) {
                smallest.pollLast();
            }
        });
        return new MinHashSketch(List.copyOf(smallest));
    }

    /** A hash of each run of so many words, or of the whole of a shorter text. */
    public static LongStream shingles(String text, int length) {
        int[] words = WORDS.splitToStream(text).mapToInt(String::hashCode).toArray();
        int run = Math.min(length, words.length);
        return IntStream.range(0, run == 0 ? 0 : words.length - run + 1).mapToLong(first -> {
            long hash = 0;
            for (int i = first; i < first + run; i++) {
                hash = hash * 0x9e3779b97f4a7c15L + words[i];
            }
            return hash;
        });
    }

    /** The share missing from either sketch among the {@code size} smallest hashes of both. */
    double divergence(MinHashSketch other, int size) {
        List<Integer> union = Stream.concat(hashes.stream(), other.hashes.stream())
                .distinct()
                .sorted()
                .limit(size)
                .toList();
        long shared = union.stream()
                .filter(hash -> hashes.contains(hash) && other.hashes.contains(hash))
                .count();
        return union.isEmpty() ? 0 : 1 - (double) shared / union.size();
    }
}
