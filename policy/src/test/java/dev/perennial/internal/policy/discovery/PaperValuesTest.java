package dev.perennial.internal.policy.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of Dasgupta et al. (2007) and of WebFountain's model. */
class PaperValuesTest {
    private static final HubPage A = hubPage('A', 1, 2, 3, 4, 5, 6);
    private static final HubPage B = hubPage('B', 1, 2, 3, 4, 5);
    private static final HubPage C = hubPage('C', 7, 8, 9);
    private static final HubPage D = hubPage('D', 6, 10);

    @ParameterizedTest
    @CsvSource({"1, 0.2", "0.8, 0.116577"})
    void theWindowWeighsYieldsByTheirAge(double decay, double expected) {
        YieldWindow window = YieldWindow.EMPTY
                .plus(0.5, 1)
                .aged(decay, 4)
                .plus(0, 1)
                .aged(decay, 4)
                .plus(0.1, 1)
                .aged(decay, 1);

        assertThat(window.mean()).isCloseTo(expected, within(1e-6));
    }

    @Test
    void theGreedyCoverPassesOverAMirrorAndStopsAtItsBudget() {
        assertThat(GreedyCover.of(List.of(D, C, B, A), 9))
                .containsExactly(
                        new GreedyCover.Choice(A, 1), new GreedyCover.Choice(C, 1), new GreedyCover.Choice(D, 0.5));
        assertThat(GreedyCover.of(List.of(A, B, C, D), 2))
                .extracting(GreedyCover.Choice::hubPage)
                .containsExactly(A, C);
    }

    @Test
    void aClusterIsAConnectedComponentAndItsBestPageStandsForIt() {
        assertThat(HubClusters.representatives(List.of(D, C, B, A), 0.2)).containsExactly(A, C, D);
        // The ends are only a third alike, but each is joined to the middle.
        HubPage middle = new HubPage('M', 0, hubPage('M', 1, 2, 3).pages());
        HubPage end = hubPage('E', 1, 2);
        assertThat(HubClusters.representatives(List.of(end, middle, hubPage('F', 2, 3)), 0.34))
                .containsExactly(end);
    }

    @Test
    void webFountainAdvancesOnePeriod() {
        WebFountainModel next = new WebFountainModel(List.of(new WebFountainModel.Bucket(1000, 100, 0.2)), 50)
                .after(new double[] {250}, 20, new WebFountainModel.Growth(0.1, 0.5, 5));

        assertThat(next.buckets().get(0).obsolete()).isCloseTo(210, within(1e-9));
        assertThat(next.buckets().get(0).pages()).isCloseTo(1020, within(1e-9));
        assertThat(next.waiting()).isCloseTo(70, within(1e-9));
    }

    @Test
    void forOnePeriodTheBestShareIsThatOfTheKnapsack() {
        // A fetch gains 0.9 in the first bucket, 0.28 in the second, nothing in the empty one, and 0.5 on a new URL.
        WebFountainModel model = new WebFountainModel(
                List.of(
                        new WebFountainModel.Bucket(1000, 100, 0.2),
                        new WebFountainModel.Bucket(0, 0, 0.5),
                        new WebFountainModel.Bucket(30, 15, 0.8)),
                500);
        WebFountainModel.Growth growth = new WebFountainModel.Growth(0, 0.5, 0);

        int best = IntStream.rangeClosed(0, 100)
                .boxed()
                .min(Comparator.comparingDouble(percent -> {
                    WebFountainModel next = model.after(100, percent / 100.0, growth, 1);
                    return next.obsolete() + next.waiting();
                }))
                .orElseThrow();

        assertThat(best).isEqualTo(70);
        // The crawler's own cost leaves out the 35 URLs that come to light.
        assertThat(model.cost(100, 0.7, growth, 1)).isCloseTo(280 + 430, within(1e-9));
    }

    private static HubPage hubPage(char name, int... pages) {
        BitSet set = new BitSet();
        IntStream.of(pages).forEach(set::set);
        return new HubPage(name, pages.length, set);
    }
}
