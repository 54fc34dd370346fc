package dev.perennial.internal.simulator.compare;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.baseline.IntervalRule;
import dev.perennial.internal.simulator.baseline.KnownRatesCrawler;
import dev.perennial.internal.simulator.baseline.RoundRobinCrawler;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.PerennialCrawler;
import dev.perennial.internal.simulator.replay.SimulatedCrawler;
import java.util.Locale;

/** The policies that {@code simulate} compares. */
public enum ComparedPolicy {
    PERENNIAL,
    UNIFORM,
    NUTCH,
    STORMCRAWLER,
    LAMBDACRAWL,
    PROPORTIONAL,
    BATCH,
    SHADOWED,
    OPTIMUM;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean canRun(ChangeScenario scenario) {
        return this != OPTIMUM || !scenario.rates().isEmpty();
    }

    SimulatedCrawler crawler(Settings settings) {
        return switch (this) {
            case PERENNIAL -> new PerennialCrawler(settings);
            case UNIFORM -> RoundRobinCrawler.UNIFORM;
            case NUTCH -> IntervalRule.NUTCH;
            case STORMCRAWLER -> IntervalRule.STORMCRAWLER;
            case LAMBDACRAWL -> IntervalRule.LAMBDACRAWL;
            case PROPORTIONAL -> IntervalRule.PROPORTIONAL;
            case BATCH -> RoundRobinCrawler.BATCH;
            case SHADOWED -> RoundRobinCrawler.SHADOWED;
            case OPTIMUM -> new KnownRatesCrawler();
        };
    }
}
