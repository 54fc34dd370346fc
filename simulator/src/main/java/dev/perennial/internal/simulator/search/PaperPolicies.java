package dev.perennial.internal.simulator.search;

import dev.perennial.internal.policy.search.SearchRanking;
import dev.perennial.internal.simulator.baseline.OptimalAllocation;
import dev.perennial.internal.simulator.baseline.RoundRobinCrawler;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The policies that Pandey and Olston compare. As in their paper, each is fitted on the period that it is judged on,
 * which no real crawler can be. Budgets are in visits to one page in one round.
 */
public final class PaperPolicies {
    /** The shares of shingles that a change must exceed. The best is chosen in hindsight. */
    private static final double[] THRESHOLDS = {0, 0.1, 0.25, 0.5};

    private static final long CYCLE_MS = SearchWeb.ROUND_MS / 20;

    private final SearchWeb web;
    private final SearchEvaluator searchEvaluator;
    private final SearchRanking ranking;
    private final List<double[]> changedShares;

    public PaperPolicies(SearchWeb web, SearchEvaluator searchEvaluator) {
        this.web = web;
        this.searchEvaluator = searchEvaluator;
        ranking = web.rankingAt(web.endMs() / 2);
        changedShares = IntStream.range(0, web.size())
                .mapToObj(page -> web.page(page).changedShares())
                .toList();
    }

    public SearchEvaluator.Result uniform(double budget) {
        return searchEvaluator.evaluate(periodic(Collections.nCopies(web.size(), budget)));
    }

    /** Cho and Garcia-Molina's optimum, counting only the changes above a threshold. */
    public SearchEvaluator.Result stalenessBased(double budget) {
        return best(budget, (page, share) -> OptimalAllocation.Pages.one(rate(page) * share));
    }

    /** Wolf and others' fewest clicks on stale results, where a change above a threshold makes a result irrelevant. */
    public SearchEvaluator.Result embarrassmentBased(double budget) {
        double[] clicks = searchEvaluator.clicks();
        return best(
                budget,
                (page, share) -> new OptimalAllocation.Pages(
                        clicks[page] * share == 0 ? 0 : rate(page), clicks[page] * share, 1));
    }

    /** The paper's own policy, with each page's gain measured in every round beforehand. */
    public SearchEvaluator.Result userCentric(double budget) {
        List<GainRate> rates = gainsInHindsight();
        return searchEvaluator.evaluate(byPriority(budget, rates, false));
    }

    /** The same, learning as a crawler must. The mean of all pages serves as each one's first measurement. */
    public SearchEvaluator.Result userCentricOnline(double budget) {
        double prior = gainsInHindsight().stream()
                .mapToDouble(GainRate::mean)
                .average()
                .orElse(0);
        List<GainRate> rates = Stream.generate(GainRate::new).limit(web.size()).toList();
        rates.forEach(rate -> rate.add(prior, 1));
        return searchEvaluator.evaluate(byPriority(budget, rates, true));
    }

    private List<GainRate> gainsInHindsight() {
        List<GainRate> rates = Stream.generate(GainRate::new).limit(web.size()).toList();
        for (int page = 0; page < web.size(); page++) {
            for (long time = SearchWeb.ROUND_MS; time <= web.endMs(); time += SearchWeb.ROUND_MS) {
                measure(rates.get(page), page, time - SearchWeb.ROUND_MS, time);
            }
        }
        return rates;
    }

    private void measure(GainRate rate, int page, long fromMs, long toMs) {
        rate.add(ranking.gain(web.scoresAt(page, fromMs), web.scoresAt(page, toMs)), (double) (toMs - fromMs));
    }

    private VisitTimes byPriority(double budget, List<GainRate> rates, boolean learning) {
        VisitTimes visitTimes = new VisitTimes(web.size());
        long[] lastMs = new long[web.size()];
        double allowed = 0;
        for (long cycle = CYCLE_MS; cycle <= web.endMs(); cycle += CYCLE_MS) {
            long now = cycle;
            IntToDoubleFunction priority = page -> rates.get(page).priority((double) (now - lastMs[page]));
            allowed += budget * web.size() * CYCLE_MS / SearchWeb.ROUND_MS;
            List<Integer> chosen = IntStream.range(0, web.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(page -> -priority.applyAsDouble(page)))
                    .limit((long) allowed)
                    .toList();
            allowed -= chosen.size();
            for (int page : chosen) {
                if (learning) {
                    measure(rates.get(page), page, lastMs[page], now);
                }
                visitTimes.add(page, now);
                lastMs[page] = now;
            }
        }
        return visitTimes;
    }

    private interface Demand {
        OptimalAllocation.Pages of(int page, double shareAboveThreshold);
    }

    private SearchEvaluator.Result best(double budget, Demand demand) {
        return Arrays.stream(THRESHOLDS)
                .mapToObj(threshold -> IntStream.range(0, web.size())
                        .mapToObj(page -> demand.of(page, shareAbove(page, threshold)))
                        .toList())
                .map(pages -> OptimalAllocation.FRESHNESS.solve(pages, budget * web.size()))
                .map(solution -> searchEvaluator.evaluate(periodic(solution.frequencies())))
                .max(Comparator.comparingDouble(SearchEvaluator.Result::quality))
                .orElseThrow();
    }

    private double shareAbove(int page, double threshold) {
        return Arrays.stream(changedShares.get(page))
                .map(share -> share > threshold ? 1 : 0)
                .average()
                .orElse(0);
    }

    private double rate(int page) {
        return web.page(page).changesPerMs() * SearchWeb.ROUND_MS;
    }

    private VisitTimes periodic(List<Double> frequencies) {
        VisitTimes visitTimes = new VisitTimes(web.size());
        for (int page = 0; page < web.size(); page++) {
            double interval = SearchWeb.ROUND_MS / frequencies.get(page);
            for (double time = interval * RoundRobinCrawler.phase(page); time <= web.endMs(); time += interval) {
                visitTimes.add(page, (long) time);
            }
        }
        return visitTimes;
    }
}
