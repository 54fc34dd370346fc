package dev.perennial.internal.simulator.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The four real services in virtual time, under crashes, freezes, duplicates, delays, lost tasks, rebalances, stale
 * owners and clock skew. {@code -Dfaults.seeds=N} runs more seeds, and {@code -Dfaults.first=N} starts at another.
 */
class GuaranteesTest {
    private static final long FIRST = Long.getLong("faults.first", 1);
    private static final long SEEDS = Long.getLong("faults.seeds", 200);

    private static final Map<FaultInjector.Kind, Integer> INJECTED = new ConcurrentHashMap<>();
    private static List<String> failures;

    @BeforeAll
    static void simulate() {
        failures = LongStream.range(FIRST, FIRST + SEEDS)
                .parallel()
                .mapToObj(seed -> failureOf(seed, RemovedSafeguard.NONE))
                .flatMap(Optional::stream)
                .toList();
        System.out.println(SEEDS + " seeds, " + failures.size() + " failed; faults: " + new TreeMap<>(INJECTED));
    }

    private static Optional<String> failureOf(long seed, RemovedSafeguard removedSafeguard) {
        String replay = " (replay with -Dfaults.first=" + seed + " -Dfaults.seeds=1)";
        try {
            FaultRun.run(seed, removedSafeguard).forEach((kind, count) -> INJECTED.merge(kind, count, Integer::sum));
            return Optional.empty();
        } catch (GuaranteeChecker.Violation e) {
            return Optional.of(e.getMessage() + replay);
        } catch (RuntimeException e) {
            return Optional.of("Failed" + replay + ": " + Throwables.getStackTraceAsString(e));
        }
    }

    private static void assertHolds(String guarantee) {
        assertThat(failures)
                .filteredOn(failure -> failure.startsWith(guarantee))
                .isEmpty();
    }

    @Test
    void polite() {
        assertHolds("Polite");
    }

    @Test
    void nothingLost() {
        assertHolds("Nothing lost");
    }

    @Test
    void nothingDoubled() {
        assertHolds("Nothing doubled");
    }

    @Test
    void noDanglingArchive() {
        assertHolds("No dangling archive");
    }

    @Test
    void bounded() {
        assertHolds("Bounded");
    }

    @Test
    void noServiceFails() {
        assertHolds("Failed");
    }

    @Test
    void aSeedReplaysExactly() {
        assertThat(FaultRun.run(7, RemovedSafeguard.NONE))
                .isNotEmpty()
                .isEqualTo(FaultRun.run(7, RemovedSafeguard.NONE));
    }

    @ParameterizedTest
    @CsvSource({"NO_FENCING, Polite", "NO_ADDRESS_KEY, Polite to an address", "NO_GENERATION_CHECK, Nothing doubled"})
    void aBrokenSafeguardIsCaught(RemovedSafeguard removedSafeguard, String guarantee) {
        assertThat(LongStream.rangeClosed(1, 200)
                        .mapToObj(seed -> failureOf(seed, removedSafeguard))
                        .flatMap(Optional::stream)
                        .filter(failure -> failure.startsWith(guarantee))
                        .findFirst())
                .isPresent();
    }
}
