package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bench.cluster.ClusterTier;
import java.time.Duration;
import java.util.Locale;

/**
 * One fault of a round.
 *
 * @param after the time from the start of the round
 * @param duration until what was killed is started again, or what was frozen is thawed
 * @param target the index of a process of the tier, modulo their number
 */
record InjectedFault(Action action, ClusterTier tier, Duration after, Duration duration, int target) {
    enum Action {
        /** SIGKILL to one process. */
        KILL,
        /** SIGKILL to every process of the tier. */
        KILL_ALL,
        FREEZE,
        ADD,
        /** SIGTERM, and no restart. */
        REMOVE
    }

    boolean killsAScheduler() {
        return action == Action.KILL && tier == ClusterTier.SCHEDULER;
    }

    /** Whether it can keep a site waiting for a whole lease or outage, which would hide a scheduler's takeover. */
    boolean stallsSites() {
        return switch (action) {
            case KILL -> tier == ClusterTier.FETCHER || tier == ClusterTier.KAFKA;
            case KILL_ALL, FREEZE -> true;
            case ADD, REMOVE -> false;
        };
    }

    String kind() {
        return action.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + tier.label();
    }
}
