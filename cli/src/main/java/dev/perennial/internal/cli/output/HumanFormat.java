package dev.perennial.internal.cli.output;

import dev.perennial.internal.core.format.JsonOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Numbers and times for people. */
public final class HumanFormat {
    private record Unit(String name, double seconds) {}

    private static final List<Unit> UNITS =
            List.of(new Unit("s", 1), new Unit("m", 60), new Unit("h", 3_600), new Unit("d", 86_400));

    private HumanFormat() {}

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Such as "1 page" or "1,200 pages". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", share * 100);
    }

    public static String span(double seconds) {
        Unit unit = UNITS.stream().reduce(UNITS.get(0), (best, next) -> seconds >= 2 * next.seconds() ? next : best);
        return number(seconds / unit.seconds(), RoundingMode.HALF_UP) + unit.name();
    }

    /** The two largest units, such as {@code 3h 5m}. */
    public static String elapsed(Duration span) {
        if (span.toDays() > 0) {
            return span.toDays() + "d " + span.toHoursPart() + "h";
        }
        if (span.toHours() > 0) {
            return span.toHours() + "h " + span.toMinutesPart() + "m";
        }
        return (span.toMinutes() > 0 ? span.toMinutes() + "m " : "") + span.toSecondsPart() + "s";
    }

    public static String rate(double perSecond) {
        return rate(perSecond, RoundingMode.HALF_UP);
    }

    /** In a form that {@code --budget} accepts. */
    public static String rate(double perSecond, RoundingMode rounding) {
        if (perSecond < 1e-9) {
            return "0/s";
        }
        Unit unit = UNITS.stream()
                .filter(candidate -> perSecond * candidate.seconds() >= 1)
                .findFirst()
                .orElse(UNITS.get(UNITS.size() - 1));
        return number(perSecond * unit.seconds(), rounding) + "/" + unit.name();
    }

    public static String number(double value, RoundingMode rounding) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3, rounding))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** The moment, and how far it is from now. */
    public static String timeAndDistance(Instant moment, Instant now) {
        long seconds = Duration.between(now, moment).toSeconds();
        return moment.truncatedTo(ChronoUnit.SECONDS)
                + (seconds > 0 ? " (in " + span((double) seconds) + ")" : " (" + span((double) -seconds) + " ago)");
    }

    public static String words(Enum<?> constant) {
        return JsonOutput.nameOf(constant).replace('_', ' ');
    }

    /** Counts by name, the largest first. */
    public static String countsByName(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(entry -> count(entry.getValue()) + " " + entry.getKey().replace('_', ' '))
                .collect(Collectors.joining(", "));
    }
}
