package dev.perennial.internal.simulator.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.order.CrawlOrder;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Totals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderingTest {
    private static final Settings SMALL_BUDGET =
            Settings.DEFAULTS.with(CrawlSettings.BUDGET, "5/s").with(CrawlSettings.DELAY, "100ms");
    private static final StaticWeb FOUR_PAGES =
            web("a.test/A b.test/B c.test/C", "b.test/B c.test/C", "c.test/C a.test/A d.test/D", "d.test/D");
    private static final StaticWeb TWO_PARTS = web(
            "one.test/a one.test/b one.test/c two.test/g",
            "one.test/b",
            "one.test/c two.test/g",
            "one.test/d one.test/e",
            "one.test/e",
            "two.test/f two.test/g",
            "two.test/g two.test/h",
            "two.test/h one.test/d two.test/i",
            "two.test/i");
    private static final double[] RANKS = {0.9375, 0.7328, 1.3923, 0.9375};

    @Test
    void exactPageRankGivesTheReferenceValues() {
        assertThat(values(ExactScores.pageRank(FOUR_PAGES.links()))).containsExactly(RANKS, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void theCrawlsPageRankComesNearTheReferenceValues(int partitions) {
        OrderedCrawl crawl =
                new OrderedCrawl(FOUR_PAGES, SMALL_BUDGET.with(OrderSettings.ORDER, "pagerank"), partitions);

        assertThat(values(crawl.pageRank())).containsExactly(RANKS, within(0.05));
    }

    @Test
    void aFirewallMissesPagesAndCrossingOverFetchesThemTwice() {
        assertThat(FirewallModes.run(TWO_PARTS.links(), TWO_PARTS.seeds(), false))
                .isEqualTo(new FirewallModes.Result(7, 7 / 9.0, 0));
        assertThat(FirewallModes.run(TWO_PARTS.links(), TWO_PARTS.seeds(), true))
                .isEqualTo(new FirewallModes.Result(14, 1, 5 / 9.0));
    }

    @Test
    void exchangeFindsEveryPageAndSendsARepeatedLinkOnce() {
        OrderedCrawl crawl = new OrderedCrawl(TWO_PARTS, SMALL_BUDGET, 2);

        assertThat(crawl.total(totals -> totals.getVisitsOrDefault("content", 0)))
                .isEqualTo(9);
        assertThat(crawl.fetches()).isEqualTo(9);
        assertThat(crawl.total(Totals::getUrlsExchanged)).isEqualTo(2);
    }

    @Test
    void eachOrderFindsItsOwnKindOfPageSoonerThanBreadthFirst() {
        StaticWeb web = LinkedSitesGenerator.generate(4, 150, 2);
        Map<String, Double> backlinks = ExactScores.backlinks(web.links());
        String topic = "topic:" + LinkedSitesGenerator.TOPIC;
        Map<String, Set<String>> wanted = Map.of(
                "backlinks",
                ExactScores.best(backlinks, 60),
                "pagerank",
                ExactScores.best(ExactScores.pageRank(web.links()), 60),
                topic,
                web.onTopic(CrawlOrder.parse(topic).topic().orElseThrow()));
        OrderedCrawl breadth = new OrderedCrawl(web, SMALL_BUDGET, 1);

        wanted.forEach((order, pages) -> {
            OrderedCrawl crawl = new OrderedCrawl(web, SMALL_BUDGET.with(OrderSettings.ORDER, order), 3);
            assertThat(crawl.fetches()).as(order).isEqualTo(600);
            assertThat(crawl.found(pages, 0.2)).as(order).isGreaterThan(breadth.found(pages, 0.2) + 0.05);
            if (!order.equals(topic)) {
                backlinks.forEach((url, count) -> assertThat(
                                crawl.rankStateOf(url).orElseThrow().getBacklinks())
                        .as(url)
                        .isEqualTo(count.longValue()));
            }
        });
    }

    @Property(tries = 6, seed = "7")
    void theKeptPagesEndAtThePageLimitOnAnyNumberOfPartitions(
            @ForAll long seed,
            @ForAll @IntRange(min = 4, max = 70) int size,
            @ForAll @IntRange(min = 1, max = 5) int partitions) {
        OrderedCrawl crawl = new OrderedCrawl(
                LinkedSitesGenerator.generate(4, 40, seed),
                SMALL_BUDGET.with(OrderSettings.ORDER, "backlinks").with(OrderSettings.MAX_PAGES, String.valueOf(size)),
                partitions);

        assertThat(crawl.keptPages()).hasSize(size);
        assertThat(crawl.total(Totals::getPages)).isEqualTo(size);
    }

    /** Each line is a page and those that it links to. */
    private static StaticWeb web(String... lines) {
        Map<String, ByteString> pages = new LinkedHashMap<>();
        for (String line : lines) {
            List<String> urls = Pattern.compile(" ")
                    .splitAsStream(line)
                    .map(url -> "http://" + url)
                    .toList();
            pages.put(
                    urls.get(0),
                    ByteString.copyFromUtf8(urls.stream()
                            .skip(1)
                            .map(url -> "<a href=" + url + ">.</a>")
                            .collect(Collectors.joining("", "<p>", ""))));
        }
        return new StaticWeb(pages);
    }

    private static double[] values(Map<String, Double> scores) {
        return scores.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
