package dev.perennial.internal.core.query;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.util.regex.Pattern;

/** Reads a frequency as a spreadsheet may have written it, and refuses one that could be read in two ways. */
final class FrequencyParser {
    private static final double MAX_FREQUENCY = 1e15;
    private static final Pattern LOOKS_NUMERIC =
            Pattern.compile("[-+\u2212]?[.,]?\\d[\\d.,'\u2019\\h]*(?:[eE][-+]?\\d+)?%?");
    private static final Pattern SPACED_GROUPS = Pattern.compile("(?<=\\d)['\u2019\\h](?=\\d{3}(?!\\d))");
    private static final Pattern ONE_GROUP = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[1-9]\\d{0,2}(?:,\\d{3}){1,5}(?:\\.\\d+)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[1-9]\\d{0,2}(?:\\.\\d{3}){1,5}(?:,\\d+)?");
    private static final Pattern PLAIN = Pattern.compile("(?:\\d+[.,]?\\d*|[.,]\\d+)(?:[eE][-+]?\\d{1,3})?");
    private static final int MAX_CHARS = 40;

    private FrequencyParser() {}

    /** True also for numbers that are no frequency, so that those are refused and not taken for words. */
    static boolean looksNumeric(String cell) {
        return cell.length() <= MAX_CHARS && LOOKS_NUMERIC.matcher(cell).matches();
    }

    /** An empty cell counts as 1. */
    static double parse(String cell, char delimiter) {
        if (cell.isEmpty()) {
            return 1;
        }
        if (!looksNumeric(cell)) {
            throw notAFrequency(cell);
        }
        String text = SPACED_GROUPS.matcher(cell).replaceAll("").replaceAll("^\\+|\\h*%$", "");
        String number = withoutGroups(text, delimiter);
        if (!PLAIN.matcher(number).matches()) {
            throw notAFrequency(cell);
        }
        double value = Double.parseDouble(number.replace(',', '.'));
        if (value > MAX_FREQUENCY) {
            throw notAFrequency(cell);
        }
        return cell.endsWith("%") ? value / 100 : value;
    }

    /** Where commas separate the cells, a point is the decimal mark. Semicolons suggest the opposite, but not safely. */
    private static String withoutGroups(String text, char delimiter) {
        if (ONE_GROUP.matcher(text).matches()) {
            if (delimiter == ',' || (delimiter != ';' && text.contains("."))) {
                return text.replace(",", "");
            }
            throw new InputException("the frequency '" + text + "' may be a fraction or thousands; write it as "
                    + text.replaceAll("\\D", "") + " or " + text + "0");
        }
        if (COMMA_GROUPS.matcher(text).matches()) {
            return text.replace(",", "");
        }
        return POINT_GROUPS.matcher(text).matches() ? text.replace(".", "") : text;
    }

    private static InputException notAFrequency(String cell) {
        return new InputException(
                "the frequency '" + PrintableText.of(cell, MAX_CHARS) + "' is not a number from 0 to 1e15");
    }
}
