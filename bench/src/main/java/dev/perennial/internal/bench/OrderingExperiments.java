package dev.perennial.internal.bench;

import dev.perennial.internal.core.order.CrawlOrder;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.simulator.ordering.ExactScores;
import dev.perennial.internal.simulator.ordering.LinkedSitesGenerator;
import dev.perennial.internal.simulator.ordering.OrderedCrawl;
import dev.perennial.internal.simulator.ordering.StaticWeb;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Prints the tables of docs/benchmarks.md. The arguments are a directory of HTML files and a topic that it has. */
public final class OrderingExperiments {
    private static final double PROGRESS = 0.2;
    private static final int IMPORTANT_IN = 20;

    private final StaticWeb web;
    private final Settings settings;
    private final String topic;
    private final Map<String, Double> pageRank;
    private final List<Set<String>> wanted;

    private OrderingExperiments(StaticWeb web, Settings settings, String words) {
        this.web = web;
        this.settings = settings;
        topic = "topic:" + words;
        Map<String, Set<String>> links = web.links();
        pageRank = ExactScores.pageRank(links);
        int important = links.size() / IMPORTANT_IN;
        wanted = List.of(
                ExactScores.best(ExactScores.backlinks(links), important),
                ExactScores.best(pageRank, important),
                web.onTopic(CrawlOrder.parse(topic).topic().orElseThrow()));
        long all = links.values().stream().mapToLong(Set::size).sum();
        long offSite = links.entrySet().stream()
                .mapToLong(page -> page.getValue().stream()
                        .filter(url -> !PageUrls.hostOf(url).equals(PageUrls.hostOf(page.getKey())))
                        .count())
                .sum();
        System.out.printf(
                Locale.ROOT,
                "%n%,d pages; %.1f links a page, %.2f of them to other sites; wanted: %s%n%n",
                links.size(),
                (double) all / links.size(),
                (double) offSite / links.size(),
                wanted.stream().map(Set::size).toList());
        System.out.println("| Order | Partitions | By backlinks | By PageRank | On the topic | Exchanged a page | |");
    }

    public static void main(String[] args) throws IOException {
        OrderingExperiments synthetic = new OrderingExperiments(
                LinkedSitesGenerator.generate(20, 250, 1),
                Settings.DEFAULTS.with(CrawlSettings.BUDGET, "10/s").with(CrawlSettings.DELAY, "100ms"),
                LinkedSitesGenerator.TOPIC);
        synthetic.orders(1);
        synthetic.orders(4);
        synthetic.pageLimits();
        if (args.length == 2) {
            new OrderingExperiments(StaticWeb.ofDirectory(Path.of(args[0])), Settings.DEFAULTS, args[1]).orders(1);
        }
    }

    private List<String> orders() {
        return List.of("breadth", "backlinks", "pagerank", topic);
    }

    private void orders(int partitions) {
        for (String order : orders()) {
            OrderedCrawl crawl = new OrderedCrawl(web, settings.with(OrderSettings.ORDER, order), partitions);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %d | %s | %.2f | %s |%n",
                    order,
                    partitions,
                    shares(pages -> crawl.found(pages, PROGRESS)),
                    (double) crawl.total(Totals::getUrlsExchanged) / crawl.fetches(),
                    order.equals("pagerank") ? accuracy(crawl.pageRank()) : "");
        }
    }

    private void pageLimits() {
        long size = Math.round(PROGRESS * web.urls().size());
        System.out.printf(Locale.ROOT, "%nHeld in the end with --max-pages %d:%n%n", size);
        for (String order : orders()) {
            OrderedCrawl crawl = new OrderedCrawl(
                    web,
                    settings.with(OrderSettings.ORDER, order).with(OrderSettings.MAX_PAGES, String.valueOf(size)),
                    4);
            Set<String> kept = crawl.keptPages();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | 4 | %s | %d held, %d fetched |%n",
                    order,
                    shares(pages ->
                            (double) pages.stream().filter(kept::contains).count() / pages.size()),
                    kept.size(),
                    crawl.fetches());
        }
    }

    private String shares(ToDoubleFunction<Set<String>> share) {
        return wanted.stream()
                .map(pages -> String.format(Locale.ROOT, "%.0f%%", 100 * share.applyAsDouble(pages)))
                .collect(Collectors.joining(" | "));
    }

    private String accuracy(Map<String, Double> online) {
        double error = pageRank.entrySet().stream()
                .mapToDouble(page -> Math.abs(page.getValue() - online.getOrDefault(page.getKey(), 0.0)))
                .sum();
        Set<String> best = wanted.get(1);
        return String.format(
                Locale.ROOT,
                "error %.1f%% of all rank; %d of the best %d agree",
                100 * error / pageRank.size(),
                ExactScores.best(online, best.size()).stream()
                        .filter(best::contains)
                        .count(),
                best.size());
    }
}
