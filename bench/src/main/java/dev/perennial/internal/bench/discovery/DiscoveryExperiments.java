package dev.perennial.internal.bench.discovery;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.simulator.baseline.FullRecrawl;
import dev.perennial.internal.simulator.baseline.HubChoice;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Prints the tables of docs/benchmarks.md, one at a time. */
public final class DiscoveryExperiments {
    private static final Settings SETTINGS =
            Settings.DEFAULTS.with(CrawlSettings.DELAY, "0").with(CrawlSettings.BUDGET, "100/d");

    private DiscoveryExperiments() {}

    public static void main(String[] args) {
        switch (args.length < 2 ? "" : args[0]) {
            case "delay" -> delay(seeds(args));
            case "share" -> share(seeds(args));
            case "snapshots" -> snapshots(seeds(args));
            default -> {
                System.err.println("usage: DiscoveryExperiments delay|share|snapshots SEED...");
                System.exit(2);
            }
        }
    }

    private static long[] seeds(String[] args) {
        return Stream.of(args).skip(1).mapToLong(Long::parseLong).toArray();
    }

    private static void delay(long[] seeds) {
        System.out.println(
                "| Yield learning | Fetches | Mean delay | Median | 90th percentile | Not found | Freshness | Complete |");
        for (String learning : List.of("off", "on")) {
            Settings settings = SETTINGS.with(DiscoverySettings.YIELD_LEARNING, learning);
            List<DiscoveryTrial.Result> results = LongStream.of(seeds)
                    .mapToObj(seed -> new DiscoveryTrial(new GrowingWeb(seed, 30, 1, 50), settings).run(20, 40, 50))
                    .toList();
            double[] delays = results.stream()
                    .flatMap(result -> result.delays().stream())
                    .mapToDouble(Double::doubleValue)
                    .sorted()
                    .toArray();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,.0f | %.1f h | %.1f h | %.1f h | %d of %d | %.1f%% | %.1f%% |%n",
                    learning,
                    mean(results, result -> (double) result.fetches()),
                    Arrays.stream(delays).average().orElseThrow(),
                    delays[delays.length / 2],
                    delays[delays.length * 9 / 10],
                    results.stream().mapToInt(DiscoveryTrial.Result::unfound).sum(),
                    delays.length,
                    100 * mean(results, DiscoveryTrial.Result::freshness),
                    100 * mean(results, DiscoveryTrial.Result::completeness));
        }
    }

    private static void share(long[] seeds) {
        System.out.println("| Edit speed | Share | Mean share | Freshness | Complete |");
        for (int speed : new int[] {1, 20}) {
            for (String share : List.of("0.2", "0.5", "0.9", "adaptive")) {
                Settings settings = share.equals("adaptive") ? SETTINGS : SETTINGS.with(DiscoverySettings.SHARE, share);
                List<DiscoveryTrial.Result> results = LongStream.of(seeds)
                        .mapToObj(seed ->
                                new DiscoveryTrial(new GrowingWeb(seed, 100, speed, 30), settings).run(0, 30, 30))
                        .toList();
                System.out.printf(
                        Locale.ROOT,
                        "| %d | %s | %.0f%% | %.1f%% | %.1f%% |%n",
                        speed,
                        share,
                        100 * mean(results, DiscoveryTrial.Result::share),
                        100 * mean(results, DiscoveryTrial.Result::freshness),
                        100 * mean(results, DiscoveryTrial.Result::completeness));
            }
        }
    }

    /** A recrawl every day, and each method's choice from the days before. */
    private static void snapshots(long[] seeds) {
        int[] budgets = {6, 12, 24};
        Map<String, double[]> coverage = new LinkedHashMap<>();
        int days = 40;
        int warmUp = 10;
        for (long seed : seeds) {
            GrowingWeb web = new GrowingWeb(seed, 30, 1, days);
            List<FullRecrawl> recrawls =
                    IntStream.range(0, days).mapToObj(day -> recrawl(web, day)).toList();
            for (int day = warmUp; day < days; day++) {
                FullRecrawl today = recrawls.get(day);
                for (int i = 0; i < budgets.length; i++) {
                    Map<String, List<Integer>> choices = new LinkedHashMap<>();
                    for (HubChoice method : HubChoice.values()) {
                        choices.put(
                                method.name().replace('_', '-'), method.choose(recrawls.subList(0, day), budgets[i]));
                    }
                    choices.put("GREEDY", HubChoice.COV.choose(List.of(today), budgets[i]));
                    for (Map.Entry<String, List<Integer>> choice : choices.entrySet()) {
                        coverage.computeIfAbsent(choice.getKey(), unused -> new double[budgets.length])[i] +=
                                100 * today.coverage(choice.getValue()) / (days - warmUp) / seeds.length;
                    }
                }
            }
        }
        System.out.println("| Pages fetched a day | 6 | 12 | 24 |");
        coverage.forEach((method, row) ->
                System.out.printf(Locale.ROOT, "| %s | %.0f%% | %.0f%% | %.0f%% |%n", method, row[0], row[1], row[2]));
    }

    private static FullRecrawl recrawl(GrowingWeb web, int day) {
        long time = GrowingWeb.START + (day + 1) * GrowingWeb.DAY;
        Map<Integer, List<Integer>> links = web.pages().stream()
                .filter(page -> page.createdMs() <= time)
                .collect(Collectors.toMap(
                        GrowingWeb.Page::id,
                        page -> GrowingWeb.links(page, time).stream()
                                .map(GrowingWeb.Page::id)
                                .toList()));
        return FullRecrawl.of(links, page -> web.pages().get(page).createdMs() > time - GrowingWeb.DAY);
    }

    private static double mean(List<DiscoveryTrial.Result> results, ToDoubleFunction<DiscoveryTrial.Result> figure) {
        return results.stream().mapToDouble(figure).average().orElseThrow();
    }
}
