package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.core.settings.Settings;

/** The production policy, driven as the scheduler and the estimator drive it. */
public record PerennialCrawler(Settings settings) implements Crawler {
    @Override
    public void crawl(Scenario scenario, Pace pace, Referee referee) {
        new PolicyRun(settings, scenario, pace, referee, PolicyRun.Prior.NONE).run();
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }
}
