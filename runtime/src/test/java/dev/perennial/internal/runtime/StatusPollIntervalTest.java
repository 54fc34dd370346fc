package dev.perennial.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StatusPollIntervalTest {
    private final StatusPollInterval pace = new StatusPollInterval();

    @Test
    void aBusyCrawlIsFollowedCloselyAlsoBetweenItsReports() {
        assertThat(LongStream.range(0, 40).mapToObj(look -> pace.after(look / 4 * 10)))
                .containsOnly(StatusPollInterval.QUICKEST);
    }

    @Test
    void aQuietCrawlIsLookedAtRarelyUntilItGetsBusy() {
        assertThat(LongStream.range(0, 40)
                        .mapToObj(look -> pace.after(look / 10))
                        .toList()
                        .subList(5, 40))
                .containsOnly(StatusPollInterval.SLOWEST);
        assertThat(pace.after(100)).isEqualTo(StatusPollInterval.QUICKEST);
    }
}
