package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.PageNoise;
import java.util.List;

/**
 * What one visit showed, once noise is set aside.
 *
 * @param added blocks of text, as are those {@code removed}; both are empty for a first version and for media
 * @param textTruncated more text changed than the two lists hold
 * @param noise replaces the page's noise
 * @param evidence for the site's noise
 */
public record ChangeJudgement(
        boolean changed,
        List<String> added,
        List<String> removed,
        boolean textTruncated,
        PageNoise noise,
        NoiseEvidence evidence) {
    /** Whether the next visit should come as soon as is allowed, to check a guess. */
    public boolean wantsSecondFetch() {
        return noise.getSecondFetchWithinMs() > 0;
    }
}
