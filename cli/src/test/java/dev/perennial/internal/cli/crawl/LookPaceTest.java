package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LookPaceTest {
    private final LookPace pace = new LookPace();

    @Test
    void aBusyCrawlIsFollowedCloselyAlsoBetweenItsReports() {
        assertThat(LongStream.range(0, 40).mapToObj(look -> pace.after(look / 4 * 10)))
                .containsOnly(LookPace.QUICKEST);
    }

    @Test
    void aQuietCrawlIsLookedAtRarelyUntilItGetsBusy() {
        assertThat(LongStream.range(0, 40)
                        .mapToObj(look -> pace.after(look / 10))
                        .toList()
                        .subList(5, 40))
                .containsOnly(LookPace.SLOWEST);
        assertThat(pace.after(100)).isEqualTo(LookPace.QUICKEST);
    }
}
