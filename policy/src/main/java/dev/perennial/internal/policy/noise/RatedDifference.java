package dev.perennial.internal.policy.noise;

/**
 * One rated difference between two versions.
 *
 * @param key names the place, the same from visit to visit
 * @param reworded words differ, and not only values
 */
record RatedDifference(int key, NoiseLikelihood likelihood, String before, String after, boolean reworded) {}
