package dev.perennial.internal.policy.noise;

/** How much a difference looks like noise, and so how much history it needs to be taken for noise. */
enum NoiseLikelihood {
    /** Never noise. */
    NONE,
    /** In prose. Noise only if the same sentence keeps changing on several pages, which makes it boilerplate. */
    IF_SHARED,
    /** Noise once the place changes often and returns to a text that it showed before. */
    SLIGHT,
    /** Noise as above, or from the third change in a row. */
    SOME,
    /** Noise as above, or from the second change in a row. */
    LIKELY,
    /** Noise from the second change within a few visits. */
    STRONG,
    /** Noise at first sight, and remembered, since the proof will not be there at every visit. */
    PROVEN,
    /** Noise at first sight. */
    CERTAIN;

    /** What the likelihood becomes when other pages of the site have found noise in the same place. */
    NoiseLikelihood confirmedBySite() {
        return switch (this) {
            case SOME, LIKELY -> STRONG;
            case STRONG -> PROVEN;
            default -> this;
        };
    }
}
