package dev.perennial.internal.bench.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SampleSeriesTest {
    @Test
    void aLeakFails() {
        assertThat(fails(sample -> 20 + 0.1 * sample)).isTrue();
    }

    @Test
    void sawTeethThatClimbFail() {
        assertThat(fails(sample -> sample % 7 + 0.05 * sample)).isTrue();
    }

    @Test
    void warmingUpAndLevelSawTeethPass() {
        assertThat(fails(sample -> Math.min(sample, 15))).isFalse();
        assertThat(fails(sample -> sample % 25)).isFalse();
    }

    private static boolean fails(IntToDoubleFunction values) {
        return new SampleSeries(
                        "",
                        SampleSeries.Expectation.FLAT,
                        IntStream.range(0, 90).mapToDouble(values).boxed().toList())
                .failed();
    }
}
