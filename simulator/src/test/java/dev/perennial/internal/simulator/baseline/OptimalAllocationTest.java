package dev.perennial.internal.simulator.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Doubles;
import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.simulator.baseline.OptimalAllocation.Pages;
import dev.perennial.internal.simulator.baseline.OptimalAllocation.Solution;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tables IV, V and VII of Cho and Garcia-Molina (2003), recomputed, and the same pages under politeness. */
class OptimalAllocationTest {
    private static final List<Pages> FIVE = pages(1, 2, 3, 4, 5);

    @Test
    void fivePages() {
        Solution fresh = OptimalAllocation.FRESHNESS.solve(FIVE, 5);
        Solution young = OptimalAllocation.AGE.solve(FIVE, 5);

        assertSolution(fresh, 0.2164, 1.150, 1.358, 1.354, 1.138, 0);
        assertSolution(young, 0.3808, 0.835, 0.968, 1.034, 1.071, 1.093);
        assertThat(freshness(FIVE, fresh.frequencies())).isCloseTo(0.3739, within(1e-4));
        assertMeans(FIVE, young.frequencies(), 0.3618, 0.2503, 1e-4);
        assertMeans(FIVE, Collections.nCopies(5, 1.0), 0.3651, 0.2543, 1e-4);
        assertMeans(FIVE, FIVE.stream().map(page -> page.rate() / 3).toList(), 0.3167, 0.3730, 1e-4);
    }

    @Test
    void weightedPages() {
        List<Pages> pages = IntStream.range(0, 6)
                .mapToObj(i -> new Pages(1 + i % 3, i < 3 ? 1 : 2, 1))
                .toList();
        Solution fresh = OptimalAllocation.FRESHNESS.solve(pages, 6);
        Solution young = OptimalAllocation.AGE.solve(pages, 6);

        assertSolution(fresh, 0.3681, 0.778, 0.764, 0, 1.282, 1.556, 1.621);
        assertSolution(young, 0.4790, 0.765, 0.881, 0.936, 0.994, 1.167, 1.258);
        assertThat(freshness(pages, fresh.frequencies())).isCloseTo(0.4824, within(1e-4));
        assertThat(age(pages, young.frequencies())).isCloseTo(0.1958, within(1e-4));
    }

    @Test
    void theWebOf1999() {
        List<Pages> pages = List.of(
                new Pages(1, 1, 23),
                new Pages(1 / 7.0, 1, 15),
                new Pages(1 / 30.0, 1, 16),
                new Pages(1 / 120.0, 1, 16),
                new Pages(1 / 365.0, 1, 30));
        double budget = 100 / 30.0;
        double changes =
                pages.stream().mapToDouble(page -> page.rate() * page.count()).sum();
        List<Double> proportional =
                pages.stream().map(page -> page.rate() * budget / changes).toList();

        assertThat(freshness(pages, proportional)).isCloseTo(0.129, within(1e-3));
        assertThat(age(pages, proportional)).isCloseTo(406, within(1.0));
        assertMeans(pages, Collections.nCopies(5, 1 / 30.0), 0.573, 5.61, 1e-2);
        assertMeans(pages, OptimalAllocation.AGE.solve(pages, budget).frequencies(), 0.574, 4.30, 1e-2);
        assertThat(freshness(
                        pages, OptimalAllocation.FRESHNESS.solve(pages, budget).frequencies()))
                .isCloseTo(0.616, within(1e-3));
    }

    @Test
    void thePageAtTheCutOffGetsWhatIsLeft() {
        assertSolution(OptimalAllocation.FRESHNESS.solve(pages(9, 1), 2), 1 / 9.0, 0.236, 1.764);
    }

    @Test
    void aServerAtItsLimit() {
        List<Double> polite = OptimalAllocation.FRESHNESS
                .solvePolitely(List.of(pages(1, 2, 3), pages(4, 5)), 3, 5)
                .frequencies();

        assertThat(Doubles.toArray(polite))
                .containsExactly(new double[] {0.9711, 1.0841, 0.9448, 1.3457, 0.6543}, within(1e-4));
        assertThat(freshness(FIVE, polite)).isCloseTo(0.3665, within(1e-4));
    }

    private static List<Pages> pages(double... rates) {
        return Arrays.stream(rates).mapToObj(Pages::one).toList();
    }

    private static void assertSolution(Solution solution, double price, double... frequencies) {
        assertThat(solution.price()).isCloseTo(price, within(1e-4));
        assertThat(Doubles.toArray(solution.frequencies())).containsExactly(frequencies, within(1e-3));
    }

    private static void assertMeans(List<Pages> pages, List<Double> plan, double freshness, double age, double error) {
        assertThat(freshness(pages, plan)).isCloseTo(freshness, within(Math.min(error, 1e-3)));
        assertThat(age(pages, plan)).isCloseTo(age, within(error));
    }

    private static double freshness(List<Pages> pages, List<Double> plan) {
        return mean(pages, i -> PoissonModel.freshness(pages.get(i).rate() / plan.get(i)));
    }

    private static double age(List<Pages> pages, List<Double> plan) {
        return mean(pages, i -> PoissonModel.age(pages.get(i).rate() / plan.get(i)) / plan.get(i));
    }

    private static double mean(List<Pages> pages, IntToDoubleFunction value) {
        double sum = 0;
        double weights = 0;
        for (int i = 0; i < pages.size(); i++) {
            double weight = pages.get(i).weight() * pages.get(i).count();
            sum += weight * value.applyAsDouble(i);
            weights += weight;
        }
        return sum / weights;
    }
}
