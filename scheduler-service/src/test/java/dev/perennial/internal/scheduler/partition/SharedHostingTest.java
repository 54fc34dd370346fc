package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SharedHostingTest {
    private static final String SHARED = "192.0.2.1";
    private static final int HOSTS = 300;

    private final PartitionFixture fixture =
            new PartitionFixture(Settings.DEFAULTS.with(CrawlSettings.IP_CONNECTIONS, "1"));

    @BeforeEach
    void putMostHostsOnOneSlowServer() {
        fixture.address = host -> host.startsWith("shared") ? SHARED : "192.0.2.2";
        fixture.download = host -> host.startsWith("shared") ? 2_000L : 10L;
        fixture.limits = new PartitionLimits(60, 50, 1_000, 1 << 20);
        for (int host = 0; host < HOSTS; host++) {
            fixture.offerPages("shared" + host + ".test", 1, Duration.ofSeconds(5));
        }
        fixture.offerPages("alone.test", 1, Duration.ofSeconds(5));
    }

    @Test
    void theSitesOfOneAddressLeaveLeasesForOthersAndAllGetTheirTurn() {
        fixture.run(Duration.ofMinutes(1));
        fixture.reopen(false);
        long from = fixture.now;
        fixture.run(Duration.ofMinutes(3));

        List<PartitionFixture.Request> shared = fixture.requests.stream()
                .filter(request -> request.start() >= from && request.url().contains("shared"))
                .toList();
        assertThat(shared.stream()
                        .mapToLong(one -> shared.stream()
                                .filter(other -> other.start() <= one.start() && one.start() < other.end())
                                .count())
                        .max()
                        .orElseThrow())
                .isBetween(16L, 32L);
        assertThat(shared.stream().map(PartitionFixture.Request::url).distinct())
                .hasSize(HOSTS);
        assertThat(fixture.visitsTo("http://alone.test/0"))
                .filteredOn(time -> time >= from)
                .hasSizeGreaterThan(30);
        assertThat(fixture.site("shared7.test").getAddress()).isEqualTo(SHARED);
    }

    @Test
    void aRefetchDoesNotWaitForItsSitesTurn() {
        fixture.run(Duration.ofMinutes(1));
        long asked = fixture.now;

        IntStream.range(0, 10)
                .forEach(host -> fixture.send(
                        OperatorMessages.refetch("shared" + host + ".test", "http://shared" + host + ".test/0")));
        fixture.run(Duration.ofSeconds(6));

        IntStream.range(0, 10)
                .forEach(host -> assertThat(fixture.visitsTo("http://shared" + host + ".test/0"))
                        .anyMatch(time -> time >= asked));
    }
}
