package dev.perennial.internal.core.query;

/** What people search for, and how often, in any one unit. */
public record SearchQuery(String text, double frequency) {}
