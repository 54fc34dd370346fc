package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bench.cluster.Tier;
import dev.perennial.internal.bench.faults.Fault.Action;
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
 * Draws rounds of faults that overlap, at most one in each tier. Every other round kills a scheduler beside nothing that
 * holds sites up, so that its takeover can be timed. The rest deal from shuffled decks, so that every kind comes up.
 */
final class FaultPlan {
    private final Random random;
    private final Duration freeze;
    private final Map<Tier, Deque<Action>> decks = new EnumMap<>(Tier.class);
    private final Set<Tier> enlarged = EnumSet.noneOf(Tier.class);

    private FaultPlan(long seed, Duration freeze) {
        this.random = new Random(seed);
        this.freeze = freeze;
    }

    /** Exactly so many faults, which never leave fewer schedulers or fetchers than there were at first. */
    static List<List<Fault>> draw(long seed, int faults, Duration freeze) {
        FaultPlan plan = new FaultPlan(seed, freeze);
        List<List<Fault>> rounds = new ArrayList<>();
        for (int left = faults; left > 0; left -= rounds.get(rounds.size() - 1).size()) {
            List<Fault> round = rounds.size() % 2 == 0 ? plan.takeover() : plan.upheaval();
            rounds.add(round.stream().limit(left).toList());
        }
        return rounds;
    }

    private List<Fault> takeover() {
        return List.of(
                fault(Action.KILL, Tier.SCHEDULER, 3),
                fault(Action.ADD, Tier.FETCHER, 3),
                fault(Action.KILL, Tier.CASSANDRA, 3),
                fault(Action.KILL, Tier.PARSER, 3),
                fault(Action.KILL, Tier.ESTIMATOR, 3));
    }

    /** The servers' faults come later on the whole, so that most services are struck while they are at work. */
    private List<Fault> upheaval() {
        return List.of(
                fault(
                        deal(Tier.SCHEDULER, Action.FREEZE, Action.FREEZE, Action.ADD, Action.ADD, Action.KILL),
                        Tier.SCHEDULER,
                        3),
                fault(deal(Tier.FETCHER, Action.FREEZE, Action.KILL), Tier.FETCHER, 3),
                fault(deal(Tier.KAFKA, Action.KILL, Action.KILL, Action.KILL_ALL), Tier.KAFKA, 15),
                fault(deal(Tier.CASSANDRA, Action.KILL, Action.KILL, Action.KILL_ALL), Tier.CASSANDRA, 15),
                fault(Action.KILL, random.nextBoolean() ? Tier.PARSER : Tier.ESTIMATOR, 15));
    }

    private Action deal(Tier tier, Action... cards) {
        Deque<Action> deck = decks.computeIfAbsent(tier, unused -> new ArrayDeque<>());
        if (deck.isEmpty()) {
            List<Action> shuffled = new ArrayList<>(List.of(cards));
            Collections.shuffle(shuffled, random);
            deck.addAll(shuffled);
        }
        return deck.pop();
    }

    /** Every second addition to a tier becomes a removal. */
    private Fault fault(Action wanted, Tier tier, int withinSeconds) {
        Action action = wanted;
        if (wanted == Action.ADD && !enlarged.add(tier)) {
            enlarged.remove(tier);
            action = Action.REMOVE;
        }
        // Both sides of the 10 s after which a consumer counts as dead, and of the 30 s after which a send fails.
        Duration lasting = switch (action) {
            case KILL -> seconds(0, 15);
            case KILL_ALL -> seconds(15, 35);
            case FREEZE -> freeze;
            case ADD, REMOVE -> Duration.ZERO;
        };
        return new Fault(action, tier, seconds(0, withinSeconds), lasting, random.nextInt(6));
    }

    private Duration seconds(int least, int most) {
        return Duration.ofMillis(random.nextInt(least * 1000, most * 1000));
    }
}
