package dev.perennial.internal.simulator.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SearchQualityTest {
    @Test
    void givesThePapersExample() {
        double[] live = {1, 0, 1, 0};
        SearchQuality stale = new SearchQuality().add(1, new double[] {0, 1, 0, 1}, live);
        assertThat(stale.value()).isZero();
        assertThat(stale.denominator()).isCloseTo(1.353553, within(1e-6));
        assertThat(new SearchQuality().add(1, new double[] {1, 1, 0, 1}, live).value())
                .isCloseTo(0.738796, within(1e-6));
    }

    @Test
    void givesTheReferenceValuesForOneTerm() {
        double[] stored = {0.9, 0.6, 0.3};
        assertThat(new SearchQuality()
                        .add(10, stored, new double[] {0.2, 0.6, 0.3})
                        .value())
                .isCloseTo(0.631070, within(1e-6));
        assertThat(new SearchQuality()
                        .add(10, stored, new double[] {0.9, 0.6, 1.0})
                        .value())
                .isCloseTo(0.909961, within(1e-6));
        assertThat(new SearchQuality().add(10, stored, new double[3]).value()).isOne();
    }

    @Test
    void thePapersPriorityIsTheMeanRateOfGainTimesAge() {
        GainRate rate = new GainRate();
        rate.add(4, 2);
        rate.add(3, 3);
        assertThat(rate.mean()).isEqualTo(1.5);
        assertThat(rate.priority(4)).isEqualTo(6);
    }
}
