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
    private final Rig rig = new Rig(Settings.DEFAULTS);

    @BeforeEach
    void joinACluster() {
        rig.oneClock = false;
        rig.reopen(false);
    }

    @Test
    void anInheritedLeaseIsDoubtedOnceNoFetcherCanBeginIt() {
        rig.lost = task -> task.getHost().equals("lost.example");
        rig.offer(Stream.of(Rig.seed("http://lost.example/"), Rig.seed("http://answered.example/")));
        rig.run(Duration.ZERO);
        assertThat(rig.tasks).hasSize(2);
        rig.reopen(false);

        // Up to the last moment to start, by a clock that is the whole skew behind.
        rig.run(Duration.ofMillis(rig.tasks.get(0).getStartByMs() + 2_000 - rig.now));
        assertThat(rig.partition().takeDoubts()).isEmpty();
        rig.run(Duration.ofMillis(1));
        assertThat(rig.partition().takeDoubts())
                .extracting(InheritedLeases.Doubt::host)
                .containsExactly("lost.example");
        assertThat(rig.partition().takeDoubts()).isEmpty();
    }

    @Test
    void stepsWithoutATaskShareACheckpointWithinASecond() {
        for (int i = 0; i < 5; i++) {
            pause("site" + i + ".example");
            rig.run(Duration.ofMillis(100));
        }
        assertThat(rig.partition().inboxOffset()).isEqualTo(5);
        assertThat(rig.partition().committedOffset()).isZero();
        assertThat(new SiteDirectory(rig.store.rows).list("", 9)).isEmpty();
        rig.run(Duration.ofMillis(500));
        assertThat(rig.partition().committedOffset()).isEqualTo(5);
    }

    @Test
    void aTaskOrAFloodIsCommittedAtOnce() {
        rig.offer(Rig.seed("http://a.example/"));
        rig.run(Duration.ZERO);
        assertThat(rig.partition().committedOffset()).isEqualTo(1);
        IntStream.range(0, 100).forEach(i -> pause("site" + i + ".example"));
        rig.run(Duration.ZERO);
        assertThat(rig.partition().committedOffset()).isEqualTo(101);
    }

    @ParameterizedTest
    @CsvSource({"0, 2048", "0.5, 2048", "4, 8192", "12, 20000"})
    void theLeaseLimitFollowsTheFetchersUnlessItIsGiven(double fetchers, int leases) {
        assertThat(Limits.of(SchedulerConfig.from(Settings.DEFAULTS), 4, fetchers)
                        .leases())
                .isEqualTo(leases / 4);
        Settings given = Settings.DEFAULTS.with(SchedulerSettings.CONNECTIONS, "100");
        assertThat(Limits.of(SchedulerConfig.from(given), 4, fetchers).leases()).isEqualTo(25);
    }

    private void pause(String host) {
        rig.send(SchedulerMessage.newBuilder()
                .setCommand(Command.newBuilder()
                        .setAction(Command.Action.ACTION_PAUSE_SITE)
                        .setHost(host))
                .build());
    }
}
