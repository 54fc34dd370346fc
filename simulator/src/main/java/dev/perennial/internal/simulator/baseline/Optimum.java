package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.simulator.replay.Crawler;
import dev.perennial.internal.simulator.replay.Pace;
import dev.perennial.internal.simulator.replay.Referee;
import dev.perennial.internal.simulator.replay.Scenario;
import java.util.List;

/** Knows every page's true rate, which only a synthetic web has, and visits at the intervals that are best for them. */
public final class Optimum implements Crawler {
    @Override
    public void crawl(Scenario scenario, Pace pace, Referee referee) {
        List<Allocation.Pages> pages =
                scenario.rates().stream().map(Allocation.Pages::one).toList();
        List<Double> frequencies = Allocation.FRESHNESS
                .solve(pages, pages.size() * 1000.0 / pace.stretchedMs())
                .frequencies();
        for (int page = 0; page < pages.size(); page++) {
            double interval = 1000 / frequencies.get(page);
            double time = scenario.pages().get(page).createdMs() + interval * Rounds.phase(page);
            for (; time <= scenario.endMs(); time += interval) {
                referee.visit(page, (long) time);
            }
        }
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }
}
