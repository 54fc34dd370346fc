package dev.perennial.internal.policy.capture;

import com.google.common.hash.Hashing;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Compares texts by their runs of ten words, so that a small edit to a long page counts as none. */
public final class Shingles {
    private static final int WORDS = 10;
    private static final double ALIKE = 0.9;
    private static final Pattern SPACE = Pattern.compile("\\s+");

    private Shingles() {}

    /** Whether the Jaccard similarity of two lists of blocks is at least 0.9. */
    public static boolean alike(List<String> one, List<String> other) {
        Set<Long> first = of(one);
        Set<Long> second = of(other);
        long shared = first.stream().filter(second::contains).count();
        return shared >= ALIKE * (first.size() + second.size() - shared);
    }

    private static Set<Long> of(List<String> blocks) {
        long[] words = blocks.stream()
                .flatMap(SPACE::splitAsStream)
                .mapToLong(word ->
                        Hashing.farmHashFingerprint64().hashUnencodedChars(word).asLong())
                .toArray();
        Set<Long> shingles = new HashSet<>();
        for (int start = 0; start == 0 || start + WORDS <= words.length; start++) {
            long hash = 0;
            for (int i = start; i < Math.min(words.length, start + WORDS); i++) {
                hash = hash * 0x9e3779b97f4a7c15L + words[i];
            }
            shingles.add(hash);
        }
        return shingles;
    }
}
