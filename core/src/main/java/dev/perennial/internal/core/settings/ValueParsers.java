package dev.perennial.internal.core.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.InputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Readers for the values of settings. Each throws {@link InputException} with the form that it expects. */
public final class ValueParsers {
    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) ?([a-zA-Z]*)");
    private static final Pattern RATE = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?)/(s|m|h|d)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Map<String, Long> BYTES = Map.of(
            "",
            1L,
            "b",
            1L,
            "kb",
            1_000L,
            "mb",
            1_000_000L,
            "gb",
            1_000_000_000L,
            "kib",
            1L << 10,
            "mib",
            1L << 20,
            "gib",
            1L << 30);
    private static final Duration MAX_DURATION = Duration.ofDays(36_500);

    private ValueParsers() {}

    /** Reads the value of a command's own flag, and names the flag if it is wrong. */
    public static <T> T ofFlag(String flag, String text, Function<String, T> reader) {
        try {
            return reader.apply(text);
        } catch (InputException e) {
            throw new InputException(flag + ": " + e.getMessage(), e);
        }
    }

    public static Duration duration(String text) {
        if (text.strip().equals("0")) {
            return Duration.ZERO;
        }
        if (text.strip().endsWith("M")) {
            throw new InputException(
                    "'" + text + "' could be minutes or months; write minutes as 5m and a month as 30d");
        }
        double millis = amount(text, MILLIS, "a duration such as 250ms, 30s, 5m, 12h, 400d or 0");
        if (millis > MAX_DURATION.toMillis()) {
            throw new InputException("'" + text + "' is longer than " + MAX_DURATION.toDays() + "d");
        }
        return Duration.ofMillis(Math.round(millis));
    }

    /** What {@link #duration} reads as this, in the largest unit that is exact. */
    public static String durationText(Duration duration) {
        long millis = duration.toMillis();
        Map.Entry<String, Long> unit = MILLIS.entrySet().stream()
                .filter(one -> millis % one.getValue() == 0)
                .max(Map.Entry.comparingByValue())
                .orElseThrow();
        return millis / unit.getValue() + unit.getKey();
    }

    public static Duration positiveDuration(String text) {
        Duration duration = duration(text);
        if (duration.isZero()) {
            throw expected(text, "a duration above 0");
        }
        return duration;
    }

    public static long bytes(String text) {
        return Math.round(amount(text, BYTES, "a size such as 512KiB, 16MiB or 1GB"));
    }

    /** Reads a rate such as {@code 2000/d} as a number per second. */
    public static double rate(String text) {
        Matcher rate = RATE.matcher(text.strip());
        if (!rate.matches() || Double.parseDouble(rate.group(1)) == 0) {
            throw expected(text, "a rate above 0 such as 50/s, 100/m, 500/h or 2000/d");
        }
        return Double.parseDouble(rate.group(1)) * 1000 / requireNonNull(MILLIS.get(rate.group(2)));
    }

    public static boolean bool(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw expected(text, "true or false");
        };
    }

    public static Function<String, Integer> integer(int min, int max) {
        return text -> {
            if (text.strip().matches("-?\\d{1,18}")) {
                long value = Long.parseLong(text.strip());
                if (value >= min && value <= max) {
                    return (int) value;
                }
            }
            throw expected(text, "a whole number from " + min + " to " + max);
        };
    }

    /** Reads a constant by its name in lower case, with dashes for underscores. */
    public static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type) {
        Map<String, E> byName = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            byName.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        return text -> Optional.ofNullable(byName.get(text.strip().toLowerCase(Locale.ROOT)))
                .orElseThrow(() -> expected(text, "one of " + String.join(", ", byName.keySet())));
    }

    public static Path directory(String text) {
        if (text.isBlank()) {
            throw new InputException("the name of a directory is needed");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new InputException("this is not the name of a directory: " + e.getReason(), e);
        }
    }

    /** Reads an address to listen on, or off. */
    public static Optional<InetSocketAddress> listenAddress(String text) {
        if (Set.of("off", "false").contains(text.strip().toLowerCase(Locale.ROOT))) {
            return Optional.empty();
        }
        try {
            HostAndPort given = HostAndPort.fromString(text.strip());
            InetAddress host = given.getHost().equals("localhost")
                    ? InetAddress.getLoopbackAddress()
                    : InetAddresses.forString(given.getHost());
            return Optional.of(new InetSocketAddress(host, given.getPort()));
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw new InputException(
                    "'" + text + "' is neither off nor an IP address and port such as 127.0.0.1:8470", e);
        }
    }

    private static double amount(String text, Map<String, Long> units, String form) {
        Matcher amount = AMOUNT.matcher(text.strip());
        Long unit = amount.matches() ? units.get(amount.group(2).toLowerCase(Locale.ROOT)) : null;
        if (unit == null) {
            throw expected(text, form);
        }
        return Double.parseDouble(amount.group(1)) * unit;
    }

    private static InputException expected(String text, String form) {
        return new InputException("'" + text + "' is not " + form);
    }
}
