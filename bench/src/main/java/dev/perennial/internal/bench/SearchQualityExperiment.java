package dev.perennial.internal.bench;

import dev.perennial.internal.simulator.search.PaperPolicies;
import dev.perennial.internal.simulator.search.PerennialSearchCrawl;
import dev.perennial.internal.simulator.search.SearchEvaluator;
import dev.perennial.internal.simulator.search.SearchWeb;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The figures of docs/benchmarks.md. */
@Command(
        name = "SearchQualityExperiment",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description = "Search quality at equal budget, with and without --queries, in virtual time.")
public final class SearchQualityExperiment implements Runnable {
    @Option(names = "--pages")
    private int pages = 400;

    @Option(names = "--rounds")
    private int rounds = 100;

    @Option(names = "--seed")
    private long seed = 1;

    @Option(names = "--mix", description = "MIXED or ALIKE.")
    private SearchWeb.Mix mix = SearchWeb.Mix.MIXED;

    @Option(names = "--budgets", split = ",", description = "Visits to a page in a round.")
    private List<Double> budgets = List.of(0.125, 0.25);

    public static void main(String[] args) {
        System.exit(new CommandLine(new SearchQualityExperiment())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public void run() {
        SearchWeb web = new SearchWeb(mix, pages, rounds, seed);
        SearchEvaluator searchEvaluator = new SearchEvaluator(web);
        PaperPolicies paper = new PaperPolicies(web, searchEvaluator);
        System.out.printf("%-28s %7s %7s %7s %10s%n", "policy", "budget", "spent", "Q", "freshness");
        for (double budget : budgets) {
            print("Perennial", budget, searchEvaluator.evaluate(PerennialSearchCrawl.run(web, budget, false)));
            print("Perennial --queries", budget, searchEvaluator.evaluate(PerennialSearchCrawl.run(web, budget, true)));
            print("uniform", budget, paper.uniform(budget));
            print("user-centric, online", budget, paper.userCentricOnline(budget));
            print("staleness, hindsight", budget, paper.stalenessBased(budget));
            print("embarrassment, hindsight", budget, paper.embarrassmentBased(budget));
            print("user-centric, hindsight", budget, paper.userCentric(budget));
        }
    }

    private static void print(String policy, double budget, SearchEvaluator.Result result) {
        System.out.printf(
                Locale.ROOT,
                "%-28s %7.3f %7.3f %7.3f %10.3f%n",
                policy,
                budget,
                result.visits(),
                result.quality(),
                result.freshness());
    }
}
