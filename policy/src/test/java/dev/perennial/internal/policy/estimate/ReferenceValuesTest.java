package dev.perennial.internal.policy.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.SiteModel;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Worked examples of the papers that the estimators come from, recomputed where they were printed wrongly. */
class ReferenceValuesTest {
    private static final VisitGaps IRREGULAR = new VisitGaps(List.of(6.0, 3.0), List.of(4.0, 7.0));

    @Test
    void freshnessAndAgeOfEvenVisits() {
        assertThat(PoissonModel.freshness(1)).isCloseTo(0.6321, within(1e-4));
        assertThat(PoissonModel.age(1)).isCloseTo(0.1321, within(1e-4));
        assertThat(PoissonModel.freshness(0.4642)).isCloseTo(0.8, within(1e-4));
        assertThat(PoissonModel.freshness(0)).isEqualTo(1);
        assertThat(PoissonModel.age(0)).isZero();
    }

    @Test
    void theSeriesForSmallRatesMeetTheClosedForms() {
        List<DoubleUnaryOperator> functions = List.of(
                PoissonModel::changed,
                PoissonModel::staleness,
                PoissonModel::age,
                PoissonModel::freshnessGain,
                PoissonModel::ageGain);
        for (DoubleUnaryOperator function : functions) {
            assertThat(function.applyAsDouble(0.01 - 1e-12) / function.applyAsDouble(0.01))
                    .isCloseTo(1, within(1e-6));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.1, 1, 2, 5, 30, 1000})
    void changesAreRecoveredFromStaleness(double r) {
        assertThat(PoissonModel.changesFor(PoissonModel.staleness(r)) / r).isCloseTo(1, within(0.02));
    }

    @Test
    void utilityOfAVisit() {
        RateDistribution page = RateDistribution.of(0.25);

        assertThat(page.utility(8)).isCloseTo(2.375977, within(1e-6));
        assertThat(RootFinder.solve(page::utility, 1, 0.01, 100, 1, 1e-9)).isCloseTo(3.845115, within(1e-6));
        assertThat(RootFinder.solve(page::utility, 4, 0.01, 100, 1, 1e-9)).isEqualTo(100);
    }

    @Test
    void naiveAndBiasReduced() {
        assertThat(equalGaps(10, 6).naive()).isEqualTo(0.6);
        assertThat(equalGaps(10, 6).biasReduced()).isCloseTo(0.8473, within(1e-4));
        assertThat(equalGaps(100, 30).biasReduced()).isCloseTo(0.3545, within(1e-4));
        assertThat(equalGaps(100, 30).maximumLikelihood()).isCloseTo(0.3567, within(1e-4));
        assertThat(equalGaps(10, 10).biasReduced()).isCloseTo(Math.log(21), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"10, 0.402", "40, 0.202"})
    void spreadOfTheBiasReducedEstimate(int visits, double spread) {
        double mean = moment(visits, 1.5, 1);

        assertThat(Math.sqrt(moment(visits, 1.5, 2) - mean * mean) / 1.5).isCloseTo(spread, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"20, 3.48, 0.9", "80, 5.14, 0.9", "5, 4, 0.575"})
    void biasOfTheBiasReducedEstimate(int visits, double r, double ratio) {
        assertThat(moment(visits, r, 1) / r).isCloseTo(ratio, within(1e-3));
    }

    @Test
    void irregularGaps() {
        assertThat(IRREGULAR.maximumLikelihood()).isCloseTo(0.13329, within(1e-5));
        assertThat(1 / IRREGULAR.fourNumber()).isCloseTo(6.1459, within(1e-4));
    }

    @Test
    void lastModified() {
        ChangeModel.Builder model = ChangeModel.newBuilder();
        for (double since : new double[] {2, 12, 4, 14, 24}) {
            ClassicEstimator.LAST_MODIFIED.update(
                    model,
                    new VisitComparison(10, since < 10, OptionalDouble.of(since)),
                    SiteModel.getDefaultInstance());
        }

        assertThat(ClassicEstimator.LAST_MODIFIED.rate(model.getHistory())).isCloseTo(0.04953, within(1e-5));
    }

    @Test
    void bayesianClasses() {
        BayesianClasses classes = new BayesianClasses(1 / 7.0, 1 / 30.0);
        List<Float> once = classes.update(List.of(), VisitComparison.of(5, true));
        List<Float> twice = classes.update(once, VisitComparison.of(5, true));
        List<Float> thenQuiet = classes.update(twice, VisitComparison.of(30, false));

        assertThat(once.get(0)).isCloseTo(0.7688f, within(1e-4f));
        assertThat(twice.get(0)).isCloseTo(0.9171f, within(1e-4f));
        assertThat(thenQuiet.get(0)).isCloseTo(0.2926f, within(1e-4f));
        assertThat(classes.rate(thenQuiet)).isEqualTo(1 / 30.0);
    }

    private static VisitGaps equalGaps(int visits, int changes) {
        return new VisitGaps(Collections.nCopies(changes, 1.0), Collections.nCopies(visits - changes, 1.0));
    }

    private static double moment(int visits, double r, int power) {
        double sum = 0;
        double chance = Math.exp(-r * visits);
        for (int changes = 0; changes <= visits; changes++) {
            sum += chance * Math.pow(equalGaps(visits, changes).biasReduced(), power);
            chance *= Math.expm1(r) * (visits - changes) / (changes + 1);
        }
        return sum;
    }
}
