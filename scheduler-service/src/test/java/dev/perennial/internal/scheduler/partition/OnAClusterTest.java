package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.store.views.SiteDirectory;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a partition does differently when it shares its servers, and its clock with no one. */
class OnAClusterTest {
    private final PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);

    @BeforeEach
    void joinACluster() {
        fixture.singleProcess = false;
        fixture.reopen(false);
    }

    @Test
    void anInheritedLeaseIsUnconfirmedOnceNoFetcherCanBeginIt() {
        fixture.lost = task -> task.getHost().equals("lost.example");
        fixture.offer(Stream.of(
                PartitionFixture.seed("http://lost.example/"), PartitionFixture.seed("http://answered.example/")));
        fixture.run(Duration.ZERO);
        assertThat(fixture.tasks).hasSize(2);
        fixture.reopen(false);

        // Up to the last moment to start, by a clock that is the whole skew behind.
        fixture.run(Duration.ofMillis(fixture.tasks.get(0).getStartByMs() + 2_000 - fixture.now));
        assertThat(fixture.partition().takeUnconfirmedLeases()).isEmpty();
        fixture.run(Duration.ofMillis(1));
        assertThat(fixture.partition().takeUnconfirmedLeases())
                .extracting(InheritedLeases.UnconfirmedLease::host)
                .containsExactly("lost.example");
        assertThat(fixture.partition().takeUnconfirmedLeases()).isEmpty();
    }

    @Test
    void stepsWithoutATaskShareACheckpointWithinASecond() {
        for (int i = 0; i < 5; i++) {
            pause("site" + i + ".example");
            fixture.run(Duration.ofMillis(100));
        }
        assertThat(fixture.partition().inboxOffset()).isEqualTo(5);
        assertThat(fixture.partition().committedOffset()).isZero();
        assertThat(new SiteDirectory(fixture.store.rows).list("", 9)).isEmpty();
        fixture.run(Duration.ofMillis(500));
        assertThat(fixture.partition().committedOffset()).isEqualTo(5);
    }

    @Test
    void aTaskOrAFloodIsCommittedAtOnce() {
        fixture.offer(PartitionFixture.seed("http://a.example/"));
        fixture.run(Duration.ZERO);
        assertThat(fixture.partition().committedOffset()).isEqualTo(1);
        IntStream.range(0, 100).forEach(i -> pause("site" + i + ".example"));
        fixture.run(Duration.ZERO);
        assertThat(fixture.partition().committedOffset()).isEqualTo(101);
    }

    @ParameterizedTest
    @CsvSource({"0, 2048", "0.5, 2048", "4, 8192", "12, 20000"})
    void theLeaseLimitFollowsTheFetchersUnlessItIsGiven(double fetchers, int leases) {
        assertThat(PartitionLimits.of(SchedulerConfig.from(Settings.DEFAULTS), 4, fetchers)
                        .leases())
                .isEqualTo(leases / 4);
        Settings given = Settings.DEFAULTS.with(SchedulerSettings.CONNECTIONS, "100");
        assertThat(PartitionLimits.of(SchedulerConfig.from(given), 4, fetchers).leases())
                .isEqualTo(25);
    }

    private void pause(String host) {
        fixture.send(SchedulerMessage.newBuilder()
                .setCommand(Command.newBuilder()
                        .setAction(Command.Action.ACTION_PAUSE_SITE)
                        .setHost(host))
                .build());
    }
}
