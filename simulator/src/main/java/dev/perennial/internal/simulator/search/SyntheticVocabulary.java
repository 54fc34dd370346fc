package dev.perennial.internal.simulator.search;

import dev.perennial.internal.core.query.SearchQuery;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Made-up words. Some form topics, which pages are about and people search for, and the rest is filler. */
final class SyntheticVocabulary {
    private static final int TOPICS = 200;
    private static final int WORDS_PER_TOPIC = 4;
    private static final int FILLERS = 5_000;
    private static final String CONSONANTS = "bdfgkmnprtvz";
    private static final String VOWELS = "aou";

    private SyntheticVocabulary() {}

    /** The chance of a topic falls about in inverse proportion to its number, as by Zipf's law. */
    static int topic(RandomGenerator random) {
        return (int) Math.pow(TOPICS + 1.0, random.nextDouble()) - 1;
    }

    static String wordOf(int topic, RandomGenerator random) {
        return word(topic * WORDS_PER_TOPIC + random.nextInt(WORDS_PER_TOPIC));
    }

    static String filler(int words, RandomGenerator random) {
        return random.ints(words, 0, FILLERS)
                .mapToObj(filler -> word(TOPICS * WORDS_PER_TOPIC + filler))
                .collect(Collectors.joining(" "));
    }

    /** A log of searches for one or two words of a topic. */
    static List<SearchQuery> queries(int searches, RandomGenerator random) {
        Map<String, Integer> counts = new TreeMap<>();
        for (int i = 0; i < searches; i++) {
            int topic = topic(random);
            String text = Stream.generate(() -> wordOf(topic, random))
                    .limit(random.nextInt(1, 3))
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(" "));
            counts.merge(text, 1, Integer::sum);
        }
        return counts.entrySet().stream()
                .map(entry -> new SearchQuery(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static String word(int number) {
        StringBuilder word = new StringBuilder();
        for (int syllable = 0, rest = number; syllable < 3; syllable++) {
            word.append(CONSONANTS.charAt(rest % CONSONANTS.length()));
            rest /= CONSONANTS.length();
            word.append(VOWELS.charAt(rest % VOWELS.length()));
            rest /= VOWELS.length();
        }
        return word.toString();
    }
}
