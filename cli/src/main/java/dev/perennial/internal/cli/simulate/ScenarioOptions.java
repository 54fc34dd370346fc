package dev.perennial.internal.cli.simulate;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.SitemapBehaviour;
import dev.perennial.internal.simulator.replay.SyntheticScenario;
import dev.perennial.internal.simulator.replay.TraceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the web to simulate. */
final class ScenarioOptions {
    private static final long MOST_PAGE_DAYS = 20_000_000;

    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "Tab-separated url, created and changes, in epoch seconds; may be gzipped.")
    private @Nullable Path trace;

    @Option(names = "--end", paramLabel = "EPOCH", description = "When the trace ends, in epoch seconds.")
    private @Nullable Long end;

    @Option(names = "--synthetic", paramLabel = "MODEL", description = "In place of a trace: poisson or churn-scroll.")
    private @Nullable SyntheticScenario synthetic;

    @Option(names = "--synthetic-pages", paramLabel = "N", description = "Its size. Default: 1000.")
    private String pages = "1000";

    @Option(names = "--synthetic-span", paramLabel = "DURATION", description = "How long it runs. Default: 730d.")
    private String span = "730d";

    @Option(names = "--synthetic-seed", paramLabel = "N", description = "Its random seed. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--synthetic-sitemaps",
            paramLabel = "KIND",
            description = "Its sitemaps: none (the default), truthful, always-now or abandoned.")
    private SitemapBehaviour sitemaps = SitemapBehaviour.NONE;

    ChangeScenario scenario() {
        if (trace != null && synthetic == null) {
            if (end == null) {
                throw new InputException("--trace needs --end, the epoch second at which the trace ends");
            }
            return TraceReader.read(trace, end);
        }
        if (synthetic == null || trace != null) {
            throw new InputException("give either --trace FILE or --synthetic MODEL");
        }
        int size = ValueParsers.ofFlag("--synthetic-pages", pages, ValueParsers.integer(1, 100_000));
        Duration length = ValueParsers.ofFlag("--synthetic-span", span, ValueParsers::positiveDuration);
        if (size * length.toDays() > MOST_PAGE_DAYS) {
            throw new InputException("--synthetic-pages times the days of --synthetic-span may be at most 20 million");
        }
        return synthetic.generate(size, length, seed).with(sitemaps);
    }

    boolean isTrace(Path file) throws IOException {
        return trace != null && Files.exists(file) && Files.isSameFile(trace, file);
    }
}
