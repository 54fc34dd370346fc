package dev.perennial.internal.content.article;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dates in a page's metadata. */
final class DeclaredDates {
    private static final Pattern NUMERIC = Pattern.compile(
            "(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)(?!\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d)?)(?:\\.\\d+)? ?(Z|[+-]\\d\\d:?\\d\\d))?");
    /** Earlier years are the zero values of programs. */
    private static final int MIN_YEAR = 1000;

    private DeclaredDates() {}

    /** A time of RFC 3339 in UTC, or the date alone if the text gives no zone. */
    static Optional<String> iso(String text) {
        try {
            Matcher parts = NUMERIC.matcher(text);
            if (!parts.lookingAt()) {
                return Optional.of(ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME)
                        .toInstant()
                        .toString());
            }
            LocalDate date = LocalDate.parse(parts.group(1) + "-" + parts.group(2) + "-" + parts.group(3));
            if (date.getYear() < MIN_YEAR) {
                return Optional.empty();
            }
            return Optional.of(
                    parts.group(4) == null
                            ? date.toString()
                            : date.atTime(LocalTime.parse(parts.group(4)))
                                    .toInstant(ZoneOffset.of(parts.group(5)))
                                    .toString());
        } catch (DateTimeException noDate) {
            return Optional.empty();
        }
    }
}
