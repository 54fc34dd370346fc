package dev.perennial.internal.policy.noise;

/**
 * One rated difference between two versions.
 *
 * @param key names the place, the same from visit to visit
 */
record Finding(int key, Suspicion suspicion, String before, String after) {}
