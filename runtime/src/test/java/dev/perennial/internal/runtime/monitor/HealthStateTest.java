package dev.perennial.internal.runtime.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class HealthStateTest {
    private static final Duration TOO_LONG = HealthState.STUCK.plusSeconds(1);

    private final AtomicLong nanos = new AtomicLong();
    private final List<String> outages = new ArrayList<>();
    private final HealthState health = new HealthState(nanos::get, () -> outages);

    @Test
    void isReadyOnlyBetweenStartAndDrain() {
        assertThat(health.whyNotReady()).containsExactly("starting");
        health.enter(HealthState.Phase.RUNNING);
        assertThat(health.whyNotReady()).isEmpty();
        health.enter(HealthState.Phase.DRAINING);
        health.enter(HealthState.Phase.RUNNING);
        assertThat(health.whyNotReady()).containsExactly("draining");
        assertThat(health.whyNotAlive()).isEmpty();
    }

    @Test
    void aServerThatFailsOrFallsSilentEndsReadinessUntilItAnswers() {
        health.enter(HealthState.Phase.RUNNING);
        health.probed("Kafka", Optional.of("too few replicas"));
        assertThat(health.whyNotReady()).containsExactly("too few replicas");
        health.probed("Kafka", Optional.empty());
        assertThat(health.whyNotReady()).isEmpty();
        pass(HealthState.SILENCE.plusSeconds(1));
        assertThat(health.whyNotReady()).containsExactly("Kafka does not answer");
        assertThat(health.whyNotAlive()).isEmpty();
    }

    @Test
    void aLoopThatStopsPollingIsDeadUnlessItWasClosed() {
        HealthState.Heartbeat stuck = health.watch("the parser");
        HealthState.Heartbeat busy = health.watch("the fetcher");
        pass(TOO_LONG);
        busy.beat();
        assertThat(health.whyNotAlive()).containsExactly("the parser has been stuck for 301 s");
        stuck.close();
        assertThat(health.whyNotAlive()).isEmpty();
    }

    @Test
    void timeSpentInAnOutageDoesNotCountAgainstALoop() {
        health.watch("the parser");
        outages.add("the disk is full");
        pass(TOO_LONG);
        assertThat(health.whyNotAlive()).isEmpty();
        assertThat(health.whyNotReady()).contains("the disk is full");
        outages.clear();
        pass(HealthState.STUCK.minusSeconds(1));
        assertThat(health.whyNotAlive()).isEmpty();
        pass(Duration.ofSeconds(2));
        assertThat(health.whyNotAlive()).hasSize(1);
    }

    private void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }
}
