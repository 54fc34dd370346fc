package dev.perennial.internal.simulator.replay;

/** A way to revisit the pages of a scenario. */
public interface Crawler {
    /** Makes its visits through the referee. */
    void crawl(Scenario scenario, Pace pace, Referee referee);

    /** False if the stretch that spends a budget has to be found by trying. */
    boolean keepsBudget();

    default Score score(Scenario scenario, Pace pace) {
        Referee referee = new Referee(scenario, (page, timeMs) -> {});
        crawl(scenario, pace, referee);
        return referee.finish();
    }
}
