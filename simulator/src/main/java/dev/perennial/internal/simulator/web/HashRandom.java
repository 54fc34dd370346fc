package dev.perennial.internal.simulator.web;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Randomness that is a function of its arguments, so that no part of the web has to be stored. */
final class HashRandom {
    private HashRandom() {}

    static SplittableRandom of(long key, long part) {
        return new SplittableRandom(key(key, part));
    }

    static long key(long key, long part) {
        return new SplittableRandom(new SplittableRandom(key).nextLong() ^ part).nextLong();
    }

    static <T> T pick(RandomGenerator random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
