package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.discovery.DiscoveryPaths;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiscoveryTest {
    private static final String HUB = "http://a.test/";
    private static final Settings QUICK = Settings.DEFAULTS.with(CrawlSettings.DELAY, "0");

    @ParameterizedTest
    @CsvSource({
        // The share, the budget, the time of a request, and the hosts with new URLs and with revisits.
        "0.2, 20, 10, a, a",
        "0.75, 20, 10, a, b",
        "0.3, 20, 10, a b, a",
        "0.3, 20, 10, a, a b c",
        "0.3, 60, 12, a, b",
        "0.75, 60, 12, a, b",
        "0.25, Infinity, 50, a, a"
    })
    void theServersSeeTheShare(double share, double budget, long millis, String withNew, String withRevisits) {
        PartitionFixture fixture = new PartitionFixture(QUICK);
        fixture.download = host -> millis;
        fixture.split = new DiscoverySplit(share, share);
        Stream.of(withRevisits.split(" ")).forEach(host -> fixture.offerPages(host + ".test", 80, ofSeconds(1)));
        fixture.run(ofSeconds(6));
        fixture.share = budget;
        Stream.of(withNew.split(" ")).forEach(host -> offerNew(fixture, host, 1200));
        fixture.run(ofSeconds(3));
        fixture.requests.clear();

        fixture.run(ofSeconds(15));

        assertThat(newShare(fixture)).isCloseTo(share, within(0.04));
        assertThat(fixture.requests.size() / 15.0).isCloseTo(Math.min(budget, 1000.0 / millis), within(5.0));
    }

    @Test
    void whatOneKindCannotUsePassesToTheOther() {
        PartitionFixture fixture = new PartitionFixture(QUICK);
        fixture.download = host -> host.startsWith("slow") ? 1000L : 10L;
        fixture.split = new DiscoverySplit(0.9, 0.9);
        fixture.offerPages("a.test", 40, ofSeconds(1));
        fixture.run(ofSeconds(2));
        fixture.share = 10;
        offerNew(fixture, "slow", 100);
        fixture.run(ofSeconds(5));
        fixture.requests.clear();

        fixture.run(ofSeconds(30));

        assertThat(fixture.requests.size()).isCloseTo(300, within(10));
        assertThat(newShare(fixture)).isCloseTo(0.1, within(0.02));
    }

    @Test
    void aHubIsLearnedAcrossRestartsAndVisitsWithoutNewUrlsReadNoRow() {
        PartitionFixture fixture = new PartitionFixture(QUICK);
        fixture.price = new FetchPrice(4);
        fixture.changes = url -> url.equals(HUB);
        AtomicBoolean publishing = new AtomicBoolean(true);
        AtomicLong published = new AtomicLong();
        fixture.answered = outcome -> {
            PageState page = outcome.getPage();
            while (publishing.get()
                    && page.getUrl().equals(HUB)
                    && published.get() < (fixture.now - PartitionFixture.START) / 3_600_000) {
                fixture.offer(PartitionFixture.link(HUB + published.incrementAndGet())
                        .setTrail(DiscoveryPaths.from(page).orElseThrow()));
            }
        };
        fixture.offer(PartitionFixture.seed(HUB));
        for (int day = 0; day < 3; day++) {
            fixture.run(ofHours(24));
            fixture.stop();
            fixture.reopen(true);
        }
        assertThat(new UrlIndex(fixture.store.rows)
                        .get("a.test", HUB)
                        .orElseThrow()
                        .getFiledReason())
                .contains("for its yield");
        fixture.requests.clear();
        fixture.run(ofHours(24));
        assertThat(fixture.visitsTo(HUB)).hasSizeBetween(10, 14);

        publishing.set(false);
        fixture.requests.clear();
        fixture.store.reset();
        fixture.run(ofHours(12));
        assertThat(fixture.visitsTo(HUB)).isNotEmpty();
        assertThat(fixture.store.reads).doesNotContainKey(StoreTable.KNOWN_URLS);
    }

    private static void offerNew(PartitionFixture fixture, String host, int count) {
        fixture.offer(IntStream.range(0, count)
                .mapToObj(i -> PartitionFixture.seed("http://" + host + ".test/new" + i)
                        .setFixedIntervalMs(86_400_000)));
    }

    private static double newShare(PartitionFixture fixture) {
        return (double) fixture.requests.stream()
                        .filter(request -> request.url().contains("/new"))
                        .count()
                / fixture.requests.size();
    }
}
