package dev.perennial.internal.cli.crawl;

import java.time.Duration;
import java.util.Locale;

/** Numbers and times as the progress line and the summary write them. */
final class Words {
    private Words() {}

    static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** The two largest units, such as {@code 3h 5m}. */
    static String span(Duration span) {
        if (span.toDays() > 0) {
            return span.toDays() + "d " + span.toHoursPart() + "h";
        }
        if (span.toHours() > 0) {
            return span.toHours() + "h " + span.toMinutesPart() + "m";
        }
        return (span.toMinutes() > 0 ? span.toMinutes() + "m " : "") + span.toSecondsPart() + "s";
    }
}
