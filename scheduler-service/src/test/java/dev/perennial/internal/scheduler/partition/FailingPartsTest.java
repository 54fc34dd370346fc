package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.Totals;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A failure backs off at the narrowest level that the evidence supports. */
class FailingPartsTest {
    private static final HostTrouble UNAVAILABLE =
            HostTrouble.newBuilder().setDetail("HTTP 503").build();

    private final PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);

    @ParameterizedTest
    @CsvSource({
        "http://a.test/search?q=, true",
        "http://a.test/search?q=, false",
        "http://a.test:81/, true",
        "http://a.test:81/, false"
    })
    void aFailingPartWaitsWhileTheRestGoesOn(String broken, boolean first) {
        fixture.trouble = url -> url.startsWith(broken) ? UNAVAILABLE : null;
        fixture.offer(IntStream.range(0, 40)
                .mapToObj(i ->
                        PartitionFixture.seed(((first ? i < 20 : i % 2 == 0) ? broken : "http://a.test/page/") + i)));
        fixture.run(Duration.ofSeconds(45));
        assertThat(fixture.events).hasSize(20);
        assertThat(fixture.pageRequests("a.test"))
                .filteredOn(request -> request.url().startsWith(broken))
                .hasSizeLessThanOrEqualTo(6);
        Totals totals = fixture.status().getTotals();
        assertThat(totals.getUnfetchedPostponed()).isPositive().isEqualTo(totals.getUnfetched());

        fixture.reopen(true);
        fixture.trouble = url -> null;
        fixture.run(Duration.ofMinutes(5));
        assertThat(fixture.events).hasSize(40);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/page/"})
    void aHostThatFailsEverywhereIsSpared(String directory) {
        fixture.trouble = url -> UNAVAILABLE;
        fixture.offer(IntStream.range(0, 100).mapToObj(i -> PartitionFixture.seed("http://a.test" + directory + i)));
        fixture.run(Duration.ofMinutes(10));
        assertThat(fixture.pageRequests("a.test")).hasSizeBetween(5, 10);
    }

    @Test
    void tooManyRequestsAlwaysPausesTheHost() {
        fixture.trouble = url -> url.contains("/search/")
                ? HostTrouble.newBuilder().setDetail("HTTP 429").build()
                : null;
        fixture.offer(IntStream.range(0, 20)
                .mapToObj(i -> PartitionFixture.seed("http://a.test/" + (i < 10 ? "search/" : "page/") + i)));
        fixture.run(Duration.ofMinutes(1));
        assertThat(fixture.events).isEmpty();
    }
}
