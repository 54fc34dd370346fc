package dev.perennial.internal.policy;

import dev.perennial.internal.policy.longevity.MinHashSketch;

/**
 * A visit that showed a live page.
 *
 * @param changed whether it differed from the last version by more than noise
 * @param modifiedMs its Last-Modified, moved to our clock; 0 if there was none
 * @param sketch of its text, for the longevity aim; none if no body came
 */
public record LiveVisit(long timeMs, boolean changed, long modifiedMs, MinHashSketch sketch) {
    public static LiveVisit of(long timeMs, boolean changed) {
        return new LiveVisit(timeMs, changed, 0, MinHashSketch.NONE);
    }
}
