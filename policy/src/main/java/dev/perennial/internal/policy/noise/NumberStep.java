package dev.perennial.internal.policy.noise;

import com.google.common.primitives.Longs;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import org.jspecify.annotations.Nullable;

/** How a number changed, which hints at what it is in any language. */
enum NumberStep {
    /** As a counter does. */
    RISE,
    /** Too far for a count or a measurement. */
    JUMP,
    /** It fell a little, or is no whole number. */
    OTHER;

    private static final int LEAST_JUMP = 20;

    static NumberStep of(ChangedSpan span) {
        Long before = wholeNumber(span.oldText());
        Long after = wholeNumber(span.newText());
        if (!span.keepsKind(Kind.NUMBER) || before == null || after == null) {
            return OTHER;
        }
        if (Math.abs(after - before) >= Math.max(LEAST_JUMP, Math.min(before, after) / 20)) {
            return JUMP;
        }
        return after > before ? RISE : OTHER;
    }

    private static @Nullable Long wholeNumber(String text) {
        StringBuilder ascii = new StringBuilder();
        text.codePoints().forEach(c -> ascii.appendCodePoint(Character.isDigit(c) ? '0' + Character.digit(c, 10) : c));
        return Longs.tryParse(ascii.toString().replaceAll("[.,'](?=\\d{3}(?!\\d))", ""));
    }
}
