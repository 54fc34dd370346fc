package dev.perennial.internal.simulator.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.replay.CrawlScore;
import dev.perennial.internal.simulator.replay.TraceReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The headline claim, on recorded changes that are kept outside the repository. */
class RealTracesTest {
    private static final Path TRACES = Path.of(System.getProperty("perennial.root"), "../shared/traces");

    @Test
    void thePeersNeedFarMoreFetchesAndUniformVisitsAreNoBetter() {
        assumeTrue(Files.isDirectory(TRACES), "the traces are not in " + TRACES);

        double product = peersCost("terms", 1787404036, Duration.ofDays(7))
                * peersCost("terms", 1787404036, Duration.ofDays(30))
                * peersCost("tldr", 1787416663, Duration.ofDays(30))
                * peersCost("emergency", 1510876789, Duration.ofHours(1));

        assertThat(Math.pow(product, 0.25)).isGreaterThanOrEqualTo(1.4);
    }

    private static double peersCost(String trace, long end, Duration every) {
        PolicyComparison comparison = new PolicyComparison(
                TraceReader.read(TRACES.resolve(trace + ".tsv.gz"), end), every, Settings.DEFAULTS);
        CrawlScore ours = comparison.run(ComparedPolicy.PERENNIAL).score();

        assertThat(ours.fetches() / comparison.budget()).as(trace).isBetween(0.95, 1.0);
        assertThat(ours.staleness())
                .as(trace)
                .isLessThan(
                        1.03 * comparison.run(ComparedPolicy.UNIFORM).score().staleness());
        return Stream.of(ComparedPolicy.NUTCH, ComparedPolicy.STORMCRAWLER)
                        .map(peer -> comparison.curveThrough(comparison.run(peer), ours.staleness()))
                        .flatMapToDouble(curve -> curve.fetchesFor(ours.staleness(), CrawlScore::staleness).stream())
                        .min()
                        .orElseThrow()
                / ours.fetches();
    }
}
