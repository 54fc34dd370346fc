package dev.perennial.internal.policy;

/**
 * A page's plan, for people.
 *
 * @param changesPerDay 0 until two visits have been compared
 * @param reason a whole sentence
 */
public record VisitForecast(long visitMs, double changesPerDay, String reason) {}
