package dev.perennial.internal.scheduler.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class BucketResolutionTest {
    private static final long MINUTE = 60_000;
    private static final long MINUTES_IN_400_DAYS = 576_000;

    @Property(seed = "2011", tries = 2_000)
    void aBucketIsAheadOfNowAndAtMostATwelfthOfTheWaitEarly(
            @ForAll @LongRange(min = 0, max = 40_000_000) long now,
            @ForAll @LongRange(min = 1, max = MINUTES_IN_400_DAYS) long wait) {
        long bucket = BucketResolution.logarithmic(MINUTE).bucketOf((now + wait) * MINUTE, now * MINUTE) / MINUTE;
        assertThat(bucket).isGreaterThan(now).isBetween(now + wait - wait / 12, now + wait);
    }

    @Test
    void fourHundredDaysOfMinutesNeedNoMoreBucketsThanThePapers275() {
        long now = 29_876_543 * MINUTE;
        BucketResolution resolution = BucketResolution.logarithmic(MINUTE);
        assertThat(LongStream.rangeClosed(1, MINUTES_IN_400_DAYS)
                        .map(wait -> resolution.bucketOf(now + wait * MINUTE, now))
                        .distinct()
                        .count())
                .isBetween(150L, 275L);
    }

    @Test
    void aMomentThatHasPassedGoesInTheNextBucket() {
        assertThat(BucketResolution.logarithmic(1_000).bucketOf(500, 7_300)).isEqualTo(8_000);
    }
}
