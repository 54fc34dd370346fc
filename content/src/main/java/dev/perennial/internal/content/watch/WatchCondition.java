package dev.perennial.internal.content.watch;

import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.BlockKind;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Something that a change must bring about in order to be reported. */
public record WatchCondition(Kind kind, String operand) {
    public enum Kind {
        APPEARS,
        DISAPPEARS,
        ABOVE,
        BELOW
    }

    private static final Pattern FORM = Pattern.compile(
            "(?is)(appears|disappears)[\\s:=]+(\\S.*)|(above|below)[\\s:=]+(-?\\d{1,30}(?:\\.\\d{1,30})?)");

    public static WatchCondition parse(String text) {
        Matcher form = FORM.matcher(TextBuffer.normalize(text));
        if (!form.matches()) {
            throw new InputException(
                    "'" + PrintableText.of(text)
                            + "' is not a condition such as 'appears In stock', 'disappears Sold out', 'above 100' or 'below 19.99'");
        }
        int group = form.group(1) != null ? 1 : 3;
        return new WatchCondition(Kind.valueOf(form.group(group).toUpperCase(Locale.ROOT)), form.group(group + 1));
    }

    /** Whether it holds in more places than before, or for {@code disappears} in fewer. */
    public boolean cameTrue(List<TextBlock> before, List<TextBlock> after) {
        return switch (kind) {
            case APPEARS -> occursMore(after, before);
            case DISAPPEARS -> occursMore(before, after);
            case ABOVE, BELOW -> beyondLimit(after) > beyondLimit(before);
        };
    }

    /** Beginnings of words are also counted apart, since "unavailable" holds "available". */
    private boolean occursMore(List<TextBlock> blocks, List<TextBlock> others) {
        return Stream.of("", "(?<!\\p{L})")
                .map(start -> Pattern.compile(
                        start + Pattern.quote(operand), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE))
                .anyMatch(text -> occurrences(text, blocks) > occurrences(text, others));
    }

    private static long occurrences(Pattern text, List<TextBlock> blocks) {
        return text.matcher(blocks.stream().map(TextBlock::text).collect(Collectors.joining(" ")))
                .results()
                .count();
    }

    private long beyondLimit(List<TextBlock> blocks) {
        BigDecimal limit = new BigDecimal(operand);
        return blocks.stream()
                .filter(block ->
                        block.kind() != BlockKind.BLOCK_KIND_ATTRIBUTE || WrittenNumbers.isValueOnly(block.text()))
                .flatMap(block -> WrittenNumbers.valuesIn(block.text()).stream())
                .filter(value -> Integer.signum(value.compareTo(limit)) == (kind == Kind.ABOVE ? 1 : -1))
                .count();
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + " " + operand;
    }
}
