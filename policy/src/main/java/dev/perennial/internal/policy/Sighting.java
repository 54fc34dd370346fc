package dev.perennial.internal.policy;

import dev.perennial.internal.policy.longevity.Sketch;

/**
 * A visit that showed a live page.
 *
 * @param changed whether it differed from the last version by more than noise
 * @param modifiedMs its Last-Modified, moved to our clock; 0 if there was none
 * @param sketch of its text, for the longevity aim; none if no body came
 */
public record Sighting(long timeMs, boolean changed, long modifiedMs, Sketch sketch) {
    public static Sighting of(long timeMs, boolean changed) {
        return new Sighting(timeMs, changed, 0, Sketch.NONE);
    }
}
