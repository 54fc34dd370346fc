package dev.perennial.internal.simulator.faults;

import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Decides what goes wrong. Each seed has its own mix, so that rare faults are not drowned by common ones. */
final class FaultInjector {
    enum Kind {
        CRASH(0.02),
        FREEZE(0.005),
        LATE_WRITE(0.5),
        DUPLICATE(0.2),
        DELAY(0.1),
        LOST_TASK(0.05),
        REBALANCE(0.3),
        THROTTLE(0.05),
        OPERATOR(0.6);

        private final double maxChance;

        Kind(double maxChance) {
            this.maxChance = maxChance;
        }
    }

    final Map<Kind, Integer> injected = new EnumMap<>(Kind.class);
    private final Map<Kind, Double> chances = new EnumMap<>(Kind.class);
    private final RandomGenerator random;

    FaultInjector(RandomGenerator random) {
        this.random = random;
        for (Kind kind : Kind.values()) {
            chances.put(kind, random.nextInt(5) == 0 ? 0 : random.nextDouble(kind.maxChance));
        }
    }

    boolean occurs(Kind kind) {
        boolean occurs = random.nextDouble() < chances.getOrDefault(kind, 0.0);
        if (occurs) {
            injected.merge(kind, 1, Integer::sum);
        }
        return occurs;
    }

    void stop() {
        chances.clear();
    }
}
