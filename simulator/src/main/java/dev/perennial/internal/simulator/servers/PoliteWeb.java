package dev.perennial.internal.simulator.servers;

import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.simulator.baseline.OptimalAllocation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A generated web whose servers each allow one request in 15 seconds, for comparing ways to select pages. */
public final class PoliteWeb {
    private static final double POLITENESS = 15;
    private static final double DAY = 86_400;
    private static final int RATE_CLASSES = 16;
    private static final int VISITS_PER_PAGE = 60;

    private final List<List<OptimalAllocation.Pages>> servers = new ArrayList<>();
    private final long seed;

    /** Server sizes are log-normal. Mean times between changes run from ten minutes to a year, evenly on a log scale. */
    public PoliteWeb(int serverCount, double medianPages, long seed) {
        this.seed = seed;
        Random random = new Random(seed);
        for (int server = 0; server < serverCount; server++) {
            double perClass = Math.ceil(medianPages * Math.exp(random.nextGaussian()) / RATE_CLASSES);
            double offset = random.nextDouble();
            servers.add(IntStream.range(0, RATE_CLASSES)
                    .mapToObj(k -> new OptimalAllocation.Pages(
                            1 / (600 * Math.pow(365 * DAY / 600, (k + offset) / RATE_CLASSES)), 1, perClass))
                    .toList());
        }
    }

    /**
     * The freshness that a selection reaches, over that of perfectly even visits at the best polite frequencies.
     *
     * @param load the budget as a share of what all servers allow
     */
    public double shareOfBound(PageSelection selection, double load) {
        Random random = new Random(seed);
        Iterator<Double> frequencies = OptimalAllocation.FRESHNESS
                .solvePolitely(servers, 1 / POLITENESS, load * servers.size() / POLITENESS)
                .frequencies()
                .iterator();
        double reached = 0;
        double bound = 0;
        for (List<OptimalAllocation.Pages> server : servers) {
            List<PageSelection.Page> pages = new ArrayList<>();
            for (OptimalAllocation.Pages alike : server) {
                double frequency = frequencies.next();
                for (int i = 0; i < alike.count() && frequency > 0; i++) {
                    pages.add(new PageSelection.Page(alike.rate(), frequency, random.nextDouble() / frequency));
                }
            }
            List<Double> freshness =
                    selection.freshness(pages, POLITENESS, (long) VISITS_PER_PAGE * pages.size(), random);
            for (int page = 0; page < pages.size(); page++) {
                if (!freshness.get(page).isNaN()) {
                    reached += freshness.get(page);
                    bound += PoissonModel.freshness(
                            pages.get(page).rate() / pages.get(page).frequency());
                }
            }
        }
        return reached / bound;
    }
}
