package dev.perennial.internal.core.order;

import dev.perennial.internal.core.InputException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The words of a topic. Text mentions it wherever one of its own words begins with one of these, in any case. */
public record TopicWords(List<String> words) {
    private static final int MAX_WORDS = 32;
    private static final Pattern SEPARATOR = Pattern.compile("[,;\\s\\p{Z}\\uFF0C\\u3001]+");

    static TopicWords parse(String text) {
        List<String> words = SEPARATOR
                .splitAsStream(fold(text))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList();
        if (words.isEmpty() || words.size() > MAX_WORDS) {
            throw new InputException("a topic needs 1 to " + MAX_WORDS + " words, as in topic:backup,restore");
        }
        return new TopicWords(words);
    }

    public boolean isMentionedIn(String text) {
        return mentionsIn(text) > 0;
    }

    public int mentionsIn(String text) {
        String folded = fold(text);
        int mentions = 0;
        for (String word : words) {
            // Scripts without case, such as Chinese and Thai, may not mark where a word begins.
            boolean anywhere = !Character.isLowerCase(word.codePointAt(0));
            for (int at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + word.length())) {
                if (anywhere || at == 0 || !Character.isLowerCase(folded.codePointBefore(at))) {
                    mentions++;
                }
            }
        }
        return mentions;
    }

    private static String fold(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
