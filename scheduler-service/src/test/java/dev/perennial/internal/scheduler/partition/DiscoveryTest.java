package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.discovery.Split;
import dev.perennial.internal.policy.discovery.Trails;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.Table;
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
        Rig rig = new Rig(QUICK);
        rig.download = host -> millis;
        rig.split = new Split(share, share);
        Stream.of(withRevisits.split(" ")).forEach(host -> rig.offerPages(host + ".test", 80, ofSeconds(1)));
        rig.run(ofSeconds(6));
        rig.share = budget;
        Stream.of(withNew.split(" ")).forEach(host -> offerNew(rig, host, 1200));
        rig.run(ofSeconds(3));
        rig.requests.clear();

        rig.run(ofSeconds(15));

        assertThat(newShare(rig)).isCloseTo(share, within(0.04));
        assertThat(rig.requests.size() / 15.0).isCloseTo(Math.min(budget, 1000.0 / millis), within(5.0));
    }

    @Test
    void whatOneKindCannotUsePassesToTheOther() {
        Rig rig = new Rig(QUICK);
        rig.download = host -> host.startsWith("slow") ? 1000L : 10L;
        rig.split = new Split(0.9, 0.9);
        rig.offerPages("a.test", 40, ofSeconds(1));
        rig.run(ofSeconds(2));
        rig.share = 10;
        offerNew(rig, "slow", 100);
        rig.run(ofSeconds(5));
        rig.requests.clear();

        rig.run(ofSeconds(30));

        assertThat(rig.requests.size()).isCloseTo(300, within(10));
        assertThat(newShare(rig)).isCloseTo(0.1, within(0.02));
    }

    @Test
    void aHubIsLearnedAcrossRestartsAndItsBarrenVisitsReadNoRow() {
        Rig rig = new Rig(QUICK);
        rig.price = new Price(4);
        rig.changes = url -> url.equals(HUB);
        AtomicBoolean publishing = new AtomicBoolean(true);
        AtomicLong published = new AtomicLong();
        rig.answered = outcome -> {
            PageState page = outcome.getPage();
            while (publishing.get()
                    && page.getUrl().equals(HUB)
                    && published.get() < (rig.now - Rig.START) / 3_600_000) {
                rig.offer(Rig.link(HUB + published.incrementAndGet())
                        .setTrail(Trails.from(page).orElseThrow()));
            }
        };
        rig.offer(Rig.seed(HUB));
        for (int day = 0; day < 3; day++) {
            rig.run(ofHours(24));
            rig.stop();
            rig.reopen(true);
        }
        assertThat(new UrlIndex(rig.store.rows).get("a.test", HUB).orElseThrow().getFiledReason())
                .contains("for its yield");
        rig.requests.clear();
        rig.run(ofHours(24));
        assertThat(rig.visitsTo(HUB)).hasSizeBetween(10, 14);

        publishing.set(false);
        rig.requests.clear();
        rig.store.reset();
        rig.run(ofHours(12));
        assertThat(rig.visitsTo(HUB)).isNotEmpty();
        assertThat(rig.store.reads).doesNotContainKey(Table.KNOWN_URLS);
    }

    private static void offerNew(Rig rig, String host, int count) {
        rig.offer(IntStream.range(0, count)
                .mapToObj(i -> Rig.seed("http://" + host + ".test/new" + i).setFixedIntervalMs(86_400_000)));
    }

    private static double newShare(Rig rig) {
        return (double) rig.requests.stream()
                        .filter(request -> request.url().contains("/new"))
                        .count()
                / rig.requests.size();
    }
}
