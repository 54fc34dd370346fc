package dev.perennial.internal.bus.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchLingerTest {
    private static final long MS = 1_000_000;

    private final BatchLinger batchLinger = new BatchLinger(Duration.ofSeconds(2));

    /** For how many milliseconds a batch is gathered while messages of a size come at a gap. */
    private long gatheredMs(long gapMs, int size) {
        long now = 0;
        do {
            if (now % gapMs == 0) {
                batchLinger.arrived(size, now * MS);
            }
        } while (batchLinger.nanosLeft(++now * MS) > 0);
        return now;
    }

    @ParameterizedTest
    @CsvSource({"1000, 100, 10", "20, 100, 10", "5, 100, 2000", "1, 100, 2000", "1, 1048576, 8"})
    void aTrickleIsHandedOutAtOnceAndAStreamIsGatheredWithinLimits(long gapMs, int size, long expectedMs) {
        assertThat(gatheredMs(gapMs, size)).isEqualTo(expectedMs);
    }

    @Test
    void aBurstWaitsOnlyUntilItIsPlainThatNoMoreComes() {
        IntStream.range(0, 1_000).forEach(message -> batchLinger.arrived(100, 0));

        assertThat(batchLinger.nanosLeft(0)).isEqualTo(250 * MS);
    }

    @Test
    void whatIsLeftOverFromABatchDoesNotWaitAgain() {
        IntStream.range(0, 1_000).forEach(message -> batchLinger.arrived(100, 0));
        batchLinger.handedOut();

        assertThat(batchLinger.nanosLeft(0)).isZero();
    }

    @Test
    void aTopicThatCannotWaitNeverDoes() {
        BatchLinger none = new BatchLinger(Duration.ZERO);
        none.arrived(100, 7);

        assertThat(none.nanosLeft(7)).isZero();
    }
}
