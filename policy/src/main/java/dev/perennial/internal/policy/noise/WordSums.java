package dev.perennial.internal.policy.noise;

import com.google.common.hash.Hashing;
import java.util.List;
import java.util.regex.Pattern;

/** Hashes a text as the sum of its words' hashes, so that their order does not matter and differences can be added up. */
final class WordSums {
    private static final Pattern WORD =
            Pattern.compile("[\\p{L}\\p{M}\\p{N}&&[^\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}]]++|\\S");

    private WordSums() {}

    static int of(String text) {
        return WORD.matcher(text)
                .results()
                .mapToInt(word -> Hashing.murmur3_32_fixed()
                        .hashInt(word.group().hashCode())
                        .asInt())
                .sum();
    }

    /** The opposite differences give the opposite sum. */
    static int of(List<RatedDifference> differences) {
        return differences.stream()
                .mapToInt(difference -> of(difference.after()) - of(difference.before()))
                .sum();
    }
}
