package org.example.calendar;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.api.ContentExtractor;
import java.io.IOException;
import java.util.Locale;

/**
 * Reads the events of an iCalendar file (RFC 5545). Servers stamp each event with the time of the download, so only
 * what a visitor would read is kept.
 */
public final class ICalendarExtractor implements ContentExtractor {
    @Override
    public boolean handles(Response response) {
        return response.mediaType().equals("text/calendar");
    }

    @Override
    public void extract(Response response, Output output) throws IOException {
        // Section 3.1: a line that begins with white space continues the one before.
        String calendar = new String(response.body().readAllBytes(), UTF_8).replaceAll("\r?\n[ \t]", "");
        if (!calendar.contains("BEGIN:VCALENDAR")) {
            throw new IOException("this is not an iCalendar file");
        }
        calendar.lines().forEach(line -> readProperty(line, output));
    }

    private static void readProperty(String line, Output output) {
        String name = line.split("[;:]", 2)[0].toUpperCase(Locale.ROOT);
        String value = line.substring(line.indexOf(':') + 1);
        switch (name) {
            case "X-WR-CALNAME" -> output.title(unescaped(value));
            case "SUMMARY", "DESCRIPTION", "LOCATION" -> output.text(unescaped(value));
            case "DTSTART" -> output.text("Starts " + value);
            case "URL" -> output.link(value);
            default -> {}
        }
    }

    private static String unescaped(String text) {
        return text.replaceAll("\\\\[nN]", " ").replaceAll("\\\\(.)", "$1");
    }
}
