package dev.perennial.internal.policy;

import com.google.common.hash.Hashing;

/** Pseudo-random numbers that are the same in every process. */
final class DeterministicJitter {
    private DeterministicJitter() {}

    /** Evenly spread from 0 up to 1. */
    static double of(String url, long salt) {
        long seed = salt * 0x9e3779b97f4a7c15L + url.hashCode();
        return (Hashing.murmur3_32_fixed().hashLong(seed).asInt() >>> 8) / 0x1p24;
    }
}
