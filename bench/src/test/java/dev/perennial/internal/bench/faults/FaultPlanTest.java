package dev.perennial.internal.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bench.cluster.ClusterTier;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FaultPlanTest {
    private static final Duration FREEZE = Duration.ofMinutes(1);

    @Property(tries = 50, seed = "1")
    void aHundredFaultsHoldEveryKindAndNeverShrinkATier(@ForAll long seed) {
        List<List<InjectedFault>> rounds = FaultPlan.generate(seed, 100, FREEZE);
        assertThat(rounds).isEqualTo(FaultPlan.generate(seed, 100, FREEZE));
        assertThat(rounds)
                .allSatisfy(round ->
                        assertThat(round).extracting(InjectedFault::tier).doesNotHaveDuplicates());
        List<InjectedFault> faults = rounds.stream().flatMap(List::stream).toList();
        // Six tiers to kill in, two to stop whole, and two to freeze in, add to and remove from.
        assertThat(faults).hasSize(100);
        assertThat(faults.stream().map(InjectedFault::kind).distinct()).hasSize(14);
        Set<ClusterTier> enlarged = new HashSet<>();
        for (InjectedFault fault : faults) {
            if (fault.action() == InjectedFault.Action.ADD) {
                enlarged.add(fault.tier());
            } else if (fault.action() == InjectedFault.Action.REMOVE) {
                assertThat(enlarged.remove(fault.tier())).isTrue();
            }
        }
    }
}
