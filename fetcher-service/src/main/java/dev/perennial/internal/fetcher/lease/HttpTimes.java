package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpHeaders;
import io.netty.handler.codec.DateFormatter;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the headers that hold times. */
final class HttpTimes {
    private static final long MAX_RETRY_AFTER_MS = Duration.ofDays(7).toMillis();
    private static final Pattern SECONDS = Pattern.compile("\\d{1,100}(\\.\\d{1,100})?");

    private HttpTimes() {}

    /** Reads any of the three date forms of RFC 9110, section 5.6.7, as epoch milliseconds. */
    static Optional<Long> parse(String text) {
        if (text.length() > 64) {
            return Optional.empty();
        }
        return Optional.ofNullable(DateFormatter.parseHttpDate(text))
                .map(date -> date.toInstant().toEpochMilli());
    }

    /** The moment in a header, or 0. */
    static long epochMillis(HttpHeaders headers, String name) {
        return Math.max(0, headers.first(name).flatMap(HttpTimes::parse).orElse(0L));
    }

    /** How long Retry-After asks us to wait, or 0. A date is read against the server's clock, which may be wrong. */
    static long retryAfterMs(HttpHeaders headers, long now) {
        String value = headers.first("Retry-After").orElse("");
        long serverNow = epochMillis(headers, "Date");
        double wait = SECONDS.matcher(value).matches()
                ? Double.parseDouble(value) * 1000
                : (double) (parse(value).orElse(0L) - (serverNow > 0 ? serverNow : now));
        return (long) Math.max(0, Math.min(wait, (double) MAX_RETRY_AFTER_MS));
    }
}
