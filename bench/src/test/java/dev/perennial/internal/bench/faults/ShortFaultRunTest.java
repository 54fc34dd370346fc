package dev.perennial.internal.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bench.cluster.Tier;
import dev.perennial.internal.bench.faults.Fault.Action;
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
        List<List<Fault>> rounds = List.of(
                List.of(
                        fault(Action.FREEZE, Tier.SCHEDULER, SHAPE.freeze()),
                        fault(Action.FREEZE, Tier.FETCHER, SHAPE.freeze()),
                        fault(Action.KILL, Tier.PARSER, Duration.ZERO),
                        fault(Action.KILL, Tier.ESTIMATOR, Duration.ZERO)),
                List.of(
                        fault(Action.ADD, Tier.SCHEDULER, Duration.ZERO),
                        fault(Action.ADD, Tier.FETCHER, Duration.ZERO)),
                List.of(
                        fault(Action.REMOVE, Tier.SCHEDULER, Duration.ZERO),
                        fault(Action.REMOVE, Tier.FETCHER, Duration.ZERO)),
                List.of(
                        fault(Action.KILL, Tier.SCHEDULER, Duration.ZERO),
                        fault(Action.KILL, Tier.FETCHER, Duration.ZERO),
                        fault(Action.KILL_ALL, Tier.KAFKA, Duration.ZERO),
                        fault(Action.KILL_ALL, Tier.CASSANDRA, Duration.ofSeconds(2))));
        try (FaultRun run = new FaultRun(directory, 1, SHAPE, Faults::note)) {
            run.start();
            Evidence evidence = run.endure(rounds, Instant.MAX);
            SoftAssertions.assertSoftly(softly -> {
                softly.assertThat(run.inflicted()).hasSize(12);
                for (Guarantee guarantee : Guarantee.values()) {
                    softly.assertThat(guarantee.violations(evidence))
                            .as("%s; the logs are in %s", guarantee, directory)
                            .isEmpty();
                }
                softly.assertThat(evidence.topics().changes())
                        .extracting(ChangeEvent::getKind)
                        .contains(ChangeKind.CHANGE_KIND_CHANGED);
                softly.assertThat(evidence.state().visits())
                        .containsKeys(evidence.web().lastingPages().toArray(String[]::new));
                softly.assertThat(evidence.health().statuses()).isNotEmpty();
            });
        }
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    private static Fault fault(Action action, Tier tier, Duration lasting) {
        return new Fault(action, tier, Duration.ZERO, lasting, 0);
    }
}
