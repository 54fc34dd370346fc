package dev.perennial.internal.core.scope;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Collections;
import java.util.List;

/** Recognises crawler traps: endless URLs that a site makes by appending to the URL of the linking page. */
final class TrapDetector {
    private static final int MAX_REPEATS = 3;
    private static final int MAX_SEGMENTS = 24;
    private static final int MAX_PARAMETERS = 48;
    private static final Splitter SEGMENTS = Splitter.on('/');
    private static final Splitter PARAMETERS = Splitter.on('&').omitEmptyStrings();
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

    /** An ampersand or percent sign that is escaped once more on every hop. */
    private static final List<String> ESCAPED_AGAIN = List.of("amp;amp;amp;", "amp%3Bamp%3Bamp%3B", "%25252525");

    private TrapDetector() {}

    static boolean isTrap(WebUrl url) {
        String target = url.pathAndQuery();
        return isTooLongOrRepetitive(SEGMENTS.splitToList(url.path().substring(1)), MAX_SEGMENTS)
                || isTooLongOrRepetitive(
                        url.query().map(PARAMETERS::splitToList).orElse(List.of()), MAX_PARAMETERS)
                || ESCAPED_AGAIN.stream().anyMatch(target::contains);
    }

    private static boolean isTooLongOrRepetitive(List<String> parts, int maxParts) {
        if (parts.size() > maxParts) {
            return true;
        }
        for (int i = MAX_REPEATS; i < parts.size(); i++) {
            String part = parts.get(i);
            // Numbers repeat legitimately, in dates, map tiles and hashed directories.
            boolean number = !part.isEmpty() && DIGIT.matchesAllOf(part);
            if (!number && Collections.frequency(parts, part) > MAX_REPEATS) {
                return true;
            }
        }
        return false;
    }
}
