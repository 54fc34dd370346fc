package dev.perennial.internal.simulator.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.simulator.servers.PageSelection.Page;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SelectionTest {
    @Test
    void mergeGivesTheGapsOfSouzasExample() {
        List<Page> pages = List.of(new Page(0.02, 1 / 40.0, 10), new Page(0.02, 1 / 60.0, 0));

        assertThat(first(PageSelection.MERGE, pages)).isCloseTo(0.6731, within(1e-4));
        assertThat(PoissonModel.freshness(0.02 * 40)).isCloseTo(0.6883, within(1e-4));
    }

    @Test
    void aPageWithAQuarterOfItsServersRequests() {
        List<Page> pages = List.of(new Page(1, 1, 0.3), new Page(1, 1.41, 0.1), new Page(1, 1.59, 0.5));

        assertThat(first(PageSelection.RANDOM, pages)).isCloseTo(0.5319, within(3e-3));
        assertThat(first(PageSelection.MERGE, pages)).isBetween(0.5989, 0.6321);
        assertThat(first(PageSelection.DELAYED, pages)).isBetween(0.5989, 0.6322);
    }

    @Test
    void theWorstCaseOfRandom() {
        List<Page> pages = List.of(new Page(1.793, 1, 0), new Page(1, 199, 0));
        double freshness = PageSelection.RANDOM
                .freshness(pages, 0, 2_000_000, new Random(1))
                .get(0);

        assertThat(freshness / PoissonModel.freshness(1.793)).isCloseTo(0.77016, within(0.015));
    }

    @Test
    void mergeKeepsItsConjecturedShareOfTheBoundAndRandomDoesNot() {
        PoliteWeb web = new PoliteWeb(5, 200, 1);

        assertThat(web.shareOfBound(PageSelection.MERGE, 0.1)).isBetween(0.927, 1.001);
        assertThat(web.shareOfBound(PageSelection.RANDOM, 0.1)).isBetween(0.77, 0.927);
    }

    @Test
    void edfMissesNothingAtThreeTimesTheBoundWhereFcfsAndSjfStillDo() {
        List<ServerSelection.Server> servers = ServerSelection.population(20_000, 1);
        int bound = ServerSelection.bound(servers);

        assertThat(ServerSelection.EDF.run(servers, bound / 2, 3600, 1).missed())
                .isPositive();
        assertThat(ServerSelection.EDF.run(servers, 3 * bound, 3600, 1).missed())
                .isZero();
        assertThat(ServerSelection.FCFS.run(servers, 3 * bound, 3600, 1).missed())
                .isPositive();
        assertThat(ServerSelection.SJF.run(servers, 3 * bound, 3600, 1).missed())
                .isPositive();
    }

    private static double first(PageSelection selection, List<Page> pages) {
        return selection.freshness(pages, 0.25, 200_000, new Random(1)).get(0);
    }
}
