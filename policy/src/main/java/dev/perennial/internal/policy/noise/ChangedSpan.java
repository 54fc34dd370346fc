package dev.perennial.internal.policy.noise;

import dev.perennial.internal.policy.noise.TextToken.Kind;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tokens of a block that were replaced by others. One side may be empty.
 *
 * @param textBefore the text just before the span in the new version, in lower case and within the same sentence
 * @param textAfter the same for the text just after it
 */
record ChangedSpan(
        List<TextToken> before,
        List<TextToken> after,
        String oldText,
        String newText,
        String textBefore,
        String textAfter) {
    /** Whether one token took the place of another, and either is of this kind. */
    boolean swaps(Kind kind) {
        return before.size() == 1
                && after.size() == 1
                && (before.get(0).kind() == kind || after.get(0).kind() == kind);
    }

    /** Whether one token of this kind took the place of another. */
    boolean keepsKind(Kind kind) {
        return swaps(kind) && before.get(0).kind() == after.get(0).kind();
    }

    /** Whether several words took the place of several others. */
    boolean isPhrase() {
        return TextTokenizer.words(before) >= 2 && TextTokenizer.words(after) >= 2;
    }

    /** Whether it is all of its sentence. */
    boolean isAlone() {
        return textBefore.isBlank() && textAfter.isBlank();
    }

    /** Whether it follows a colon and ends its sentence, as in "Wind: 12". */
    boolean isLabelled() {
        return textBefore.strip().endsWith(":") && textAfter.length() <= 3;
    }

    boolean has(Kind kind) {
        return Stream.concat(before.stream(), after.stream()).anyMatch(token -> token.kind() == kind);
    }

    /** The span's surroundings, with {@code §} in its place. */
    String context() {
        return textBefore + "§" + textAfter;
    }
}
