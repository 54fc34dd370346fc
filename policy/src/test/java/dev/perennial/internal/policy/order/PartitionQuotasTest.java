package dev.perennial.internal.policy.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.Totals;
import java.util.List;
import org.junit.jupiter.api.Test;

class PartitionQuotasTest {
    private static final Totals WEAK_AND_FULL = Totals.newBuilder()
            .setPages(10)
            .setLevels(LevelCounts.newBuilder().putMembers(2 * 30 + 1, 10))
            .build();

    @Test
    void aPartitionGrowsOnlyAfterAnotherHasShrunk() {
        Totals strong = Totals.newBuilder()
                .setLevels(LevelCounts.newBuilder().putOutside(32, 4).putOutside(31, 50))
                .build();

        assertThat(PartitionQuotas.target(List.of(WEAK_AND_FULL, strong), 10)).containsExactly(6, 4);
        assertThat(PartitionQuotas.allowed(List.of(WEAK_AND_FULL, strong), 10)).containsExactly(6, 0);
    }

    @Test
    void spareQuotaIsSharedOut() {
        assertThat(PartitionQuotas.allowed(List.of(WEAK_AND_FULL, Totals.getDefaultInstance()), 21))
                .containsExactly(15, 6);
    }
}
