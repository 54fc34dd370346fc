package dev.perennial.internal.simulator.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.simulator.capture.CaptureTrial.RateSource;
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
        assertThat(run(CaptureSchedule.SHARP, offline).blur())
                .isLessThan(0.9 * breadthFirst(BaselineOrder.Revisits.NONE).blur());
        assertThat(run(CaptureSchedule.SELECTIVE, offline).incoherent())
                .isLessThan(breadthFirst(BaselineOrder.Revisits.SAME_ORDER).incoherent() / 2);
    }

    private CaptureTrial.Result run(CaptureSchedule schedule, boolean offline) {
        return trial.run(known -> schedule.begin(known, known.size(), 0.95), offline, RateSource.TRUE_RATES);
    }

    private CaptureTrial.Result breadthFirst(BaselineOrder.Revisits revisits) {
        return trial.run(known -> BaselineOrder.BREADTH_FIRST.begin(known, revisits), false, RateSource.TRUE_RATES);
    }
}
