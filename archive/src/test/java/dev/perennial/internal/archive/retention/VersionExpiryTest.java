package dev.perennial.internal.archive.retention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionExpiryTest {
    /** The versions are of the moments 400, 300, 200 and 100, and it is now 1000. */
    @ParameterizedTest
    @CsvSource({
        // keep, keep-versions, in use since, settled, cutoff
        ", , 400, 1000, ", ", 4, 400, 1000, ", ", 2, 400, 1000, 300", ", 1, 400, 1000, 400",
        "1, , 400, 1000, 400", "700, , 400, 1000, 200", "800, , 400, 1000, ", "700, 2, 400, 1000, 300",
        ", 1, 200, 1000, 200", ", 1, 400, 399, 300"
    })
    void aVersionGoesBeyondEitherLimitUnlessItMayBeInUse(
            Long keepMs, Integer versions, long inUseSince, long settled, Long cutoff) {
        RetentionConfig config =
                new RetentionConfig(Optional.ofNullable(keepMs).map(Duration::ofMillis), Optional.ofNullable(versions));
        // It was gone in between, and came back with the same bytes.
        List<Visit> history = List.of(
                version(400), Visit.getDefaultInstance(), version(400), version(300), version(200), version(100));

        assertThat(VersionExpiry.cutoff(history.iterator(), config, inUseSince, settled, 1000))
                .isEqualTo(cutoff == null ? OptionalLong.empty() : OptionalLong.of(cutoff));
    }

    @Test
    void severalLimitsCombineIntoThoseThatKeepMost() {
        Optional<Duration> day = Optional.of(Duration.ofDays(1));
        Optional<Duration> week = Optional.of(Duration.ofDays(7));
        RetentionConfig both = new RetentionConfig(day, Optional.of(9));

        assertThat(RetentionConfig.keepingMost(List.of(both, new RetentionConfig(week, Optional.of(2)))))
                .isEqualTo(new RetentionConfig(week, Optional.of(9)));
        assertThat(RetentionConfig.keepingMost(List.of(both, new RetentionConfig(week, Optional.empty()))))
                .isEqualTo(new RetentionConfig(week, Optional.empty()));
        assertThat(RetentionConfig.keepingMost(List.of()).keepsEverything()).isTrue();
    }

    private static Visit version(long dateMs) {
        return Visit.newBuilder()
                .setContent(StoredResponse.newBuilder().setDateMs(dateMs))
                .build();
    }
}
