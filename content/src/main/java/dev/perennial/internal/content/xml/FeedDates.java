package dev.perennial.internal.content.xml;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dates of sitemaps and feeds: W3C Datetime and RFC 822, as loosely as they are written. No zone means UTC. */
final class FeedDates {
    private static final int MAX_CHARS = 64;
    private static final String TIME =
            "(?:[t ]+(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,]\\d+)?)?)?"
                    + " ?(?<zone>[a-z]*)(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?";
    private static final Pattern W3C =
            Pattern.compile("(?<year>\\d{4})(?:-(?<month>\\d\\d?)(?:-(?<day>\\d\\d?))?)?" + TIME);
    private static final Pattern RFC_822 = Pattern.compile(
            "(?:[a-z]+,? *)?(?<day>\\d\\d?)[ -](?<month>[a-z]{3})[a-z]*[ -](?<year>\\d{4}|\\d\\d)" + TIME);
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Map<String, Integer> ZONE_HOURS = Map.of(
            "edt", -4, "est", -5, "cdt", -5, "cst", -6, "mdt", -6, "mst", -7, "pdt", -7, "pst", -8, "cet", 1, "cest",
            2);

    private FeedDates() {}

    /** 0 if the text is no date, or one before 1970. */
    static long epochMs(String text) {
        if (text.isEmpty() || text.length() > MAX_CHARS) {
            return 0;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        Matcher date = W3C.matcher(lower);
        boolean numeric = date.matches();
        if (!numeric && !date.usePattern(RFC_822).reset().matches()) {
            return 0;
        }
        int year = number(date, "year", 0);
        String offset = date.group("offset");
        try {
            LocalDateTime local = LocalDateTime.of(
                    year >= 100 || numeric ? year : year + (year < 70 ? 2000 : 1900),
                    numeric ? number(date, "month", 1) : MONTHS.indexOf(date.group("month")) + 1,
                    number(date, "day", 1),
                    number(date, "hour", 0),
                    number(date, "minute", 0),
                    number(date, "second", 0));
            ZoneOffset zone = offset != null
                    ? ZoneOffset.of(offset)
                    : ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(date.group("zone"), 0));
            return Math.max(0, local.toInstant(zone).toEpochMilli());
        } catch (DateTimeException impossible) {
            return 0;
        }
    }

    private static int number(Matcher date, String group, int fallback) {
        String digits = date.group(group);
        return digits == null ? fallback : Integer.parseInt(digits);
    }
}
