package dev.perennial.internal.simulator.compare;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.baseline.IntervalRule;
import dev.perennial.internal.simulator.baseline.Optimum;
import dev.perennial.internal.simulator.baseline.Rounds;
import dev.perennial.internal.simulator.replay.Crawler;
import dev.perennial.internal.simulator.replay.PerennialCrawler;
import dev.perennial.internal.simulator.replay.Scenario;
import java.util.Locale;

/** The policies that {@code simulate} compares. */
public enum Contender {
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

    public boolean canRun(Scenario scenario) {
        return this != OPTIMUM || !scenario.rates().isEmpty();
    }

    Crawler crawler(Settings settings) {
        return switch (this) {
            case PERENNIAL -> new PerennialCrawler(settings);
            case UNIFORM -> Rounds.UNIFORM;
            case NUTCH -> IntervalRule.NUTCH;
            case STORMCRAWLER -> IntervalRule.STORMCRAWLER;
            case LAMBDACRAWL -> IntervalRule.LAMBDACRAWL;
            case PROPORTIONAL -> IntervalRule.PROPORTIONAL;
            case BATCH -> Rounds.BATCH;
            case SHADOWED -> Rounds.SHADOWED;
            case OPTIMUM -> new Optimum();
        };
    }
}
