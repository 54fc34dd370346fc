package dev.perennial.internal.policy;

/**
 * A visit that showed a live page.
 *
 * @param changed whether it differed from the last version by more than noise
 * @param modifiedMs its Last-Modified, moved to our clock; 0 if there was none
 */
public record Sighting(long timeMs, boolean changed, long modifiedMs) {}
