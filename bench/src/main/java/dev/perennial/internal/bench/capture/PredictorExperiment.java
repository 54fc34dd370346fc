package dev.perennial.internal.bench.capture;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.policy.predict.RatePredictor;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.CrawlScore;
import dev.perennial.internal.simulator.replay.PerennialCrawler;
import dev.perennial.internal.simulator.replay.PredictedPriorCrawler;
import dev.perennial.internal.simulator.replay.TraceReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** Prints how well URLs predict change rates on a trace, and what that is worth as a new page's prior. */
public final class PredictorExperiment {
    private static final int FOLDS = 10;

    private PredictorExperiment() {}

    public static void main(String[] args) {
        if (args.length < 3) {
            System.err.println("usage: PredictorExperiment TRACE END EVERY..., as for perennial simulate");
            System.exit(2);
        }
        ChangeScenario trace = TraceReader.read(Path.of(args[0]), Long.parseLong(args[1]));
        crossValidate(trace);
        for (String every : List.of(args).subList(2, args.length)) {
            CrawlPace pace = CrawlPace.of(ValueParsers.positiveDuration(every));
            CrawlScore site = new PerennialCrawler(Settings.DEFAULTS).score(trace, pace);
            CrawlScore predicted = new PredictedPriorCrawler(Settings.DEFAULTS).score(trace, pace);
            System.out.printf(
                    Locale.ROOT,
                    "Every %s: staleness %.5f in %,d revisits with the site's prior, %.5f in %,d with the predictor's%n",
                    every,
                    site.staleness(),
                    site.fetches(),
                    predicted.staleness(),
                    predicted.fetches());
        }
    }

    private static void crossValidate(ChangeScenario trace) {
        List<RatePredictor.Example> all = trace.pages().stream()
                .map(page -> new RatePredictor.Example(page.url(), page.rateUntil(trace.endMs())))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(all, new Random(1));
        int right = 0;
        int rightByGuess = 0;
        for (int fold = 0; fold < FOLDS; fold++) {
            List<RatePredictor.Example> training = new ArrayList<>(all);
            List<RatePredictor.Example> heldOut =
                    training.subList(fold * all.size() / FOLDS, (fold + 1) * all.size() / FOLDS);
            List<RatePredictor.Example> test = List.copyOf(heldOut);
            heldOut.clear();
            RatePredictor predictor = RatePredictor.train(training).orElseThrow();
            int commonest = Collections.max(
                            training.stream()
                                    .collect(Collectors.groupingBy(
                                            page -> predictor.binOf(page.rate()), Collectors.counting()))
                                    .entrySet(),
                            Map.Entry.comparingByValue())
                    .getKey();
            for (RatePredictor.Example page : test) {
                right += predictor.binOf(predictor.rate(page.url())) == predictor.binOf(page.rate()) ? 1 : 0;
                rightByGuess += commonest == predictor.binOf(page.rate()) ? 1 : 0;
            }
        }
        long late = trace.pages().stream()
                .filter(page -> page.createdMs() > trace.startMs())
                .count();
        System.out.printf(
                Locale.ROOT,
                "%s: %,d pages, %,d born later. The right bin for %.0f%%; always the commonest bin, %.0f%%%n",
                trace.name(),
                all.size(),
                late,
                100.0 * right / all.size(),
                100.0 * rightByGuess / all.size());
    }
}
