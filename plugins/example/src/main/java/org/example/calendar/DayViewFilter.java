package org.example.calendar;

import dev.perennial.api.UrlFilter;
import java.util.regex.Pattern;

/** Refuses pages such as /calendar/2026-03-01, of which a site has one for every day, past and future. */
public final class DayViewFilter implements UrlFilter {
    private static final Pattern DAY_VIEW = Pattern.compile("/calendar/\\d{4}[-/]\\d\\d[-/]\\d\\d/?$");

    @Override
    public boolean accepts(Candidate link) {
        return !DAY_VIEW.matcher(link.path()).find();
    }
}
