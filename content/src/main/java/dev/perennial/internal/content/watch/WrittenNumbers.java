package dev.perennial.internal.content.watch;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a number as pages in any country write it, such as 1,299.50, 1.299,50 or 1 299,5. */
final class WrittenNumbers {
    private static final String NUMBER =
            "((?<![\\p{L}\\d])[-−])?(\\d{1,3}(?:[ '’]\\d{3}(?!\\d)){1,9}|\\d{1,30})((?:[.,]\\d{1,30}){0,9})";
    private static final String CURRENCY = "(?:\\p{Sc}|\\b(?:USD|EUR|GBP|CHF|kr|zł)\\b)";
    private static final Pattern ANY = Pattern.compile(NUMBER);
    private static final Pattern LABELLED = Pattern.compile(": " + NUMBER);
    private static final List<Pattern> AMOUNTS =
            List.of(Pattern.compile(CURRENCY + " ?" + NUMBER), Pattern.compile(NUMBER + " ?" + CURRENCY));

    private WrittenNumbers() {}

    /** Every amount of money, since an old price often stands beside the new, or else the number after a label, or else the first. */
    static List<BigDecimal> valuesIn(String text) {
        Optional<Matcher> amounts = AMOUNTS.stream()
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::find)
                .min(Comparator.comparingInt(Matcher::start));
        if (amounts.isPresent()) {
            return amounts.get()
                    .reset()
                    .results()
                    .map(amount -> valueOf(amount, true))
                    .toList();
        }
        return Stream.of(LABELLED, ANY)
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::find)
                .limit(1)
                .map(number -> valueOf(number, false))
                .toList();
    }

    /** Whether the text is a label and a number, with nothing after it. */
    static boolean isValueOnly(String text) {
        Matcher number = LABELLED.matcher(text);
        return number.find() && number.end() == text.length();
    }

    private static BigDecimal valueOf(MatchResult number, boolean money) {
        String rest = number.group(3);
        int last = Math.max(rest.lastIndexOf('.'), rest.lastIndexOf(','));
        int point = last >= 0 && isDecimalMark(number.group(2), rest, last, money) ? last : rest.length();
        String digits = (number.group(2) + rest.substring(0, point)).replaceAll("\\D", "");
        BigDecimal value = new BigDecimal(point == rest.length() ? digits : digits + "." + rest.substring(point + 1));
        return number.group(1) == null ? value : value.negate();
    }

    /** A lone mark before three digits parts thousands if it is a comma, or if the number is money. */
    private static boolean isDecimalMark(String head, String rest, int last, boolean money) {
        char mark = rest.charAt(last);
        if (last > 0) {
            return rest.charAt(0) != mark;
        }
        return rest.length() != 4 || head.equals("0") || head.length() > 3 || (mark == '.' && !money);
    }
}
