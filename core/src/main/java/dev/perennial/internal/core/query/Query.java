package dev.perennial.internal.core.query;

/** What people search for, and how often, in any one unit. */
public record Query(String text, double frequency) {}
