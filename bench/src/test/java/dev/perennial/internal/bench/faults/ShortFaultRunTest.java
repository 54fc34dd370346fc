package dev.perennial.internal.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bench.cluster.ClusterTier;
import dev.perennial.internal.bench.faults.InjectedFault.Action;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Every kind of fault once, on one broker, one Cassandra node and two of each service, with short leases. */
class ShortFaultRunTest {
    private static final FaultRun.Shape SHAPE =
            new FaultRun.Shape(1, 4, 4, Duration.ofMillis(300), Duration.ofSeconds(2));

    @Test
    void theGuaranteesHold(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory) throws Exception {
        List<List<InjectedFault>> rounds = List.of(
                List.of(
                        fault(Action.FREEZE, ClusterTier.SCHEDULER, SHAPE.freeze()),
                        fault(Action.FREEZE, ClusterTier.FETCHER, SHAPE.freeze()),
                        fault(Action.KILL, ClusterTier.PARSER, Duration.ZERO),
                        fault(Action.KILL, ClusterTier.ESTIMATOR, Duration.ZERO)),
                List.of(
                        fault(Action.ADD, ClusterTier.SCHEDULER, Duration.ZERO),
                        fault(Action.ADD, ClusterTier.FETCHER, Duration.ZERO)),
                List.of(
                        fault(Action.REMOVE, ClusterTier.SCHEDULER, Duration.ZERO),
                        fault(Action.REMOVE, ClusterTier.FETCHER, Duration.ZERO)),
                List.of(
                        fault(Action.KILL, ClusterTier.SCHEDULER, Duration.ZERO),
                        fault(Action.KILL, ClusterTier.FETCHER, Duration.ZERO),
                        fault(Action.KILL_ALL, ClusterTier.KAFKA, Duration.ZERO),
                        fault(Action.KILL_ALL, ClusterTier.CASSANDRA, Duration.ofSeconds(2))));
        try (FaultRun run = new FaultRun(directory, 1, SHAPE, FaultBenchmark::note)) {
            run.start();
            RunEvidence evidence = run.runRounds(rounds, Instant.MAX);
            SoftAssertions.assertSoftly(softly -> {
                softly.assertThat(run.injected()).hasSize(12);
                for (GuaranteeCheck guarantee : GuaranteeCheck.values()) {
                    softly.assertThat(guarantee.violations(evidence))
                            .as("%s; the logs are in %s", guarantee, directory)
                            .isEmpty();
                }
                softly.assertThat(evidence.topics().changes())
                        .extracting(ChangeEvent::getKind)
                        .contains(ChangeKind.CHANGE_KIND_CHANGED);
                softly.assertThat(evidence.state().visits())
                        .containsKeys(evidence.web().permanentPages().toArray(String[]::new));
                softly.assertThat(evidence.health().statuses()).isNotEmpty();
            });
        }
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    private static InjectedFault fault(Action action, ClusterTier tier, Duration duration) {
        return new InjectedFault(action, tier, Duration.ZERO, duration, 0);
    }
}
