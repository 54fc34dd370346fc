package dev.perennial.internal.policy.noise;

import com.google.common.primitives.Longs;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** When the two versions were fetched, which shows up a clock in any time zone. */
record FetchTimes(long beforeMs, long afterMs) {
    private static final Pattern CLOCK = Pattern.compile("(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)?");
    private static final Pattern DAY = Pattern.compile("(?<![\\d:])\\d\\d?(?![\\d:])");
    private static final int TOLERANCE_SECONDS = 90;
    private static final int ZONE_STEP_SECONDS = 15 * 60;
    private static final int DIAL_SECONDS = 12 * 3600;

    /** Whether both texts give the time of their own fetch. */
    boolean showFetchTimes(String before, String after) {
        Matcher first = CLOCK.matcher(before);
        Matcher second = CLOCK.matcher(after);
        if (!first.find() || !second.find()) {
            return false;
        }
        long firstOffset = seconds(first) - beforeMs / 1000;
        long secondOffset = seconds(second) - afterMs / 1000;
        return !first.group().equals(second.group())
                && nearMultiple(secondOffset, ZONE_STEP_SECONDS)
                && nearMultiple(secondOffset - firstOffset, DIAL_SECONDS);
    }

    /** Whether both texts name the day of their own fetch. */
    boolean showFetchDays(String before, String after) {
        return IntStream.rangeClosed(-12, 14).anyMatch(zone -> {
            int first = day(beforeMs, zone);
            int second = day(afterMs, zone);
            return first != second && namesDay(before, first) && namesDay(after, second);
        });
    }

    /** Whether both numbers count the seconds or milliseconds from 1970 to their own fetch. */
    boolean showEpochTimes(String before, String after) {
        return isEpochTime(before, beforeMs) && isEpochTime(after, afterMs);
    }

    private static boolean isEpochTime(String number, long timeMs) {
        Long seconds = number.length() < 10 ? null : Longs.tryParse(number.substring(0, 10));
        return seconds != null && Math.abs(seconds - timeMs / 1000) <= TOLERANCE_SECONDS;
    }

    static boolean hasSeconds(String moment) {
        Matcher clock = CLOCK.matcher(moment);
        return clock.find() && clock.group(3) != null;
    }

    /** People plan things for a day or a round time. Clocks do not stop there. */
    static boolean isRound(String moment) {
        Matcher clock = CLOCK.matcher(moment);
        return !clock.find() || seconds(clock) % 300 == 0;
    }

    private static int seconds(Matcher clock) {
        String seconds = clock.group(3);
        return Integer.parseInt(clock.group(1)) * 3600
                + Integer.parseInt(clock.group(2)) * 60
                + (seconds == null ? 0 : Integer.parseInt(seconds));
    }

    private static boolean nearMultiple(long seconds, int period) {
        return Math.floorMod(seconds + TOLERANCE_SECONDS, period) <= 2 * TOLERANCE_SECONDS;
    }

    private static int day(long epochMs, int zoneHours) {
        return Instant.ofEpochMilli(epochMs)
                .atOffset(ZoneOffset.ofHours(zoneHours))
                .getDayOfMonth();
    }

    private static boolean namesDay(String text, int day) {
        return DAY.matcher(text).results().anyMatch(number -> Integer.parseInt(number.group()) == day);
    }
}
