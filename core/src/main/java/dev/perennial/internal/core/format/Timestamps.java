package dev.perennial.internal.core.format;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Formats and parses times as people, JSON and web archives write them. */
public final class Timestamps {
    private static final DateTimeFormatter RFC_3339 =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSS", Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT)
            .withZone(ZoneOffset.UTC);

    private Timestamps() {}

    /** RFC 3339 in UTC, always with milliseconds, so that the texts sort in time order. */
    public static String text(Instant instant) {
        return text(instant.toEpochMilli());
    }

    public static String text(long epochMs) {
        return RFC_3339.format(Instant.ofEpochMilli(epochMs));
    }

    /** The 17 digits of CDX indexes and archival URLs. */
    public static String stamp(long epochMs) {
        return STAMP.format(Instant.ofEpochMilli(epochMs));
    }

    /** For a stored time, where 0 means never. */
    public static @Nullable Instant orNull(long epochMs) {
        return epochMs == 0 ? null : Instant.ofEpochMilli(epochMs);
    }

    /** Reads RFC 3339, a date, a time without a zone (as UTC), a stamp of 14 or 17 digits, or a duration before now. */
    public static Instant parse(String given, Instant now) {
        String text = given.strip();
        try {
            if (text.matches("\\d{14}(\\d{3})?")) {
                return Instant.from(STAMP.parse(text.length() == 14 ? text + "000" : text));
            }
            if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
                return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
            }
            if (text.matches("\\d{4}-.*")) {
                // In a query string, an offset's unescaped plus sign arrives as a space.
                String iso = text.replaceFirst("^(.{10}) ", "$1T").replace(' ', '+');
                return DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from)
                                instanceof OffsetDateTime zoned
                        ? zoned.toInstant()
                        : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
            }
            return now.minus(ValueParsers.positiveDuration(text));
        } catch (DateTimeException | InputException e) {
            throw new InputException(
                    "'" + PrintableText.of(given, 60)
                            + "' is not a time such as 2026-03-01T12:00:00Z, 2026-03-01 or 2h (for two hours ago)",
                    e);
        }
    }
}
