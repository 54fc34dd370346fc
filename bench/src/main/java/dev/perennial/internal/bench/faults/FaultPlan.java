package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bench.cluster.ClusterTier;
import dev.perennial.internal.bench.faults.InjectedFault.Action;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Generates rounds of faults that overlap, at most one in each tier. Every other round kills a scheduler without any
 * fault that stalls sites, so that its takeover can be timed. The other rounds draw actions without replacement, so
 * that every kind occurs.
 */
final class FaultPlan {
    private final Random random;
    private final Duration freeze;
    private final Map<ClusterTier, Deque<Action>> remainingActions = new EnumMap<>(ClusterTier.class);
    private final Set<ClusterTier> enlarged = EnumSet.noneOf(ClusterTier.class);

    private FaultPlan(long seed, Duration freeze) {
        this.random = new Random(seed);
        this.freeze = freeze;
    }

    /** Exactly so many faults, which never leave fewer schedulers or fetchers than there were at first. */
    static List<List<InjectedFault>> generate(long seed, int faults, Duration freeze) {
        FaultPlan plan = new FaultPlan(seed, freeze);
        List<List<InjectedFault>> rounds = new ArrayList<>();
        for (int left = faults; left > 0; left -= rounds.get(rounds.size() - 1).size()) {
            List<InjectedFault> round = rounds.size() % 2 == 0 ? plan.takeoverRound() : plan.mixedRound();
            rounds.add(round.stream().limit(left).toList());
        }
        return rounds;
    }

    private List<InjectedFault> takeoverRound() {
        return List.of(
                fault(Action.KILL, ClusterTier.SCHEDULER, 3),
                fault(Action.ADD, ClusterTier.FETCHER, 3),
                fault(Action.KILL, ClusterTier.CASSANDRA, 3),
                fault(Action.KILL, ClusterTier.PARSER, 3),
                fault(Action.KILL, ClusterTier.ESTIMATOR, 3));
    }

    /** The servers' faults come later on the whole, so that most services fail while they are at work. */
    private List<InjectedFault> mixedRound() {
        return List.of(
                fault(
                        nextAction(
                                ClusterTier.SCHEDULER,
                                Action.FREEZE,
                                Action.FREEZE,
                                Action.ADD,
                                Action.ADD,
                                Action.KILL),
                        ClusterTier.SCHEDULER,
                        3),
                fault(nextAction(ClusterTier.FETCHER, Action.FREEZE, Action.KILL), ClusterTier.FETCHER, 3),
                fault(nextAction(ClusterTier.KAFKA, Action.KILL, Action.KILL, Action.KILL_ALL), ClusterTier.KAFKA, 15),
                fault(
                        nextAction(ClusterTier.CASSANDRA, Action.KILL, Action.KILL, Action.KILL_ALL),
                        ClusterTier.CASSANDRA,
                        15),
                fault(Action.KILL, random.nextBoolean() ? ClusterTier.PARSER : ClusterTier.ESTIMATOR, 15));
    }

    private Action nextAction(ClusterTier tier, Action... actions) {
        Deque<Action> remaining = remainingActions.computeIfAbsent(tier, unused -> new ArrayDeque<>());
        if (remaining.isEmpty()) {
            List<Action> shuffled = new ArrayList<>(List.of(actions));
            Collections.shuffle(shuffled, random);
            remaining.addAll(shuffled);
        }
        return remaining.pop();
    }

    /** Every second addition to a tier becomes a removal. */
    private InjectedFault fault(Action wanted, ClusterTier tier, int withinSeconds) {
        Action action = wanted;
        if (wanted == Action.ADD && !enlarged.add(tier)) {
            enlarged.remove(tier);
            action = Action.REMOVE;
        }
        // Both sides of the 10 s after which a consumer counts as dead, and of the 30 s after which a send fails.
        Duration duration = switch (action) {
            case KILL -> seconds(0, 15);
            case KILL_ALL -> seconds(15, 35);
            case FREEZE -> freeze;
            case ADD, REMOVE -> Duration.ZERO;
        };
        return new InjectedFault(action, tier, seconds(0, withinSeconds), duration, random.nextInt(6));
    }

    private Duration seconds(int min, int max) {
        return Duration.ofMillis(random.nextInt(min * 1000, max * 1000));
    }
}
