package dev.perennial.internal.simulator.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.policy.capture.Schedule;
import dev.perennial.internal.simulator.capture.CaptureTrial.Knowledge;
import dev.perennial.internal.simulator.web.WebPlan;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureTrialTest {
    private final CaptureTrial trial = new CaptureTrial(
            WebPlan.of(1, 1, 2_000).withNews(0).withChanges(0.5, Duration.ofMinutes(10), Duration.ofDays(365)), false);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theStrategiesBeatBreadthFirst(boolean offline) {
        assertThat(run(Schedule.SHARP, offline).blur())
                .isLessThan(0.9 * breadthFirst(Baseline.Revisits.NONE).blur());
        assertThat(run(Schedule.SELECTIVE, offline).incoherent())
                .isLessThan(breadthFirst(Baseline.Revisits.SAME_ORDER).incoherent() / 2);
    }

    private CaptureTrial.Result run(Schedule schedule, boolean offline) {
        return trial.run(known -> schedule.begin(known, known.size(), 0.95), offline, Knowledge.TRUE_RATES);
    }

    private CaptureTrial.Result breadthFirst(Baseline.Revisits revisits) {
        return trial.run(known -> Baseline.BREADTH_FIRST.begin(known, revisits), false, Knowledge.TRUE_RATES);
    }
}
