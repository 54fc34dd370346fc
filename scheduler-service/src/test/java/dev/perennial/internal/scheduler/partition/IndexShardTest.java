package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.index.IndexShard;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A page that changed shards would lose its history, since readers look only where the URL index points. */
class IndexShardTest {
    private static final String HOST = "a.test";
    private static final Settings CRAWL =
            Settings.DEFAULTS.with(CrawlSettings.DELAY, "0").with(CrawlSettings.MIN_INTERVAL, "1h");
    /** The first page of the second shard. One on the first would not show a shard that was forgotten. */
    private static final String URL = url(IndexShard.PAGES);

    private PartitionFixture fixture = new PartitionFixture(CRAWL);

    @Test
    void eachSiteFillsOneShardAfterAnotherAcrossRestarts() {
        offerLinks(IndexShard.PAGES);
        fixture.run(ofMinutes(1));
        fixture.reopen(true);
        offerLinks(IndexShard.PAGES + 1);
        fixture.offer(PartitionFixture.seed("http://b.test/"));
        fixture.run(ofMinutes(1));

        assertThat(shardsVisited(url(IndexShard.PAGES - 1))).containsExactly(0);
        assertThat(shardsVisited("http://b.test/")).containsExactly(0);
        assertVisitedInTheSecondShard(1);
    }

    @Test
    void editsKeepTheShardBeforeTheFirstFetchAndAfter() {
        offerLinks(IndexShard.PAGES + 1);
        fixture.send(OperatorMessages.reweigh(HOST, URL, 2));
        fixture.run(ofMinutes(1));
        fixture.send(OperatorMessages.reweigh(HOST, URL, 3));
        fixture.offer(PartitionFixture.link(URL).setHint(Hint.newBuilder().setModifiedMs(fixture.now)));
        fixture.offer(PartitionFixture.seed(URL));
        fixture.send(OperatorMessages.refetch(HOST, URL));
        fixture.run(ofMinutes(1));

        assertVisitedInTheSecondShard(2);
    }

    @Test
    void aCaptureKeepsTheShardOfAPageThatItFetchesFirstAndAgain() {
        fixture = new PartitionFixture(CRAWL, 1);
        offerLinks(IndexShard.PAGES + 1);
        HoldRequest.Builder hold =
                HoldRequest.newBuilder().setHost(HOST).setId(1).setUntilMs(fixture.now + 60_000);
        hold.addWantedBuilder().setTicket(1).setLink(PartitionFixture.link(URL));
        hold.addWantedBuilder().setTicket(2).setLink(PartitionFixture.link(URL));
        fixture.send(OperatorMessages.hold(hold.build()));
        fixture.run(ofMinutes(1));

        assertVisitedInTheSecondShard(2);
    }

    @Test
    void aPageKeepsItsShardWhileThePageLimitExcludesIt() {
        Settings small = CRAWL.with(OrderSettings.MAX_PAGES, "1");
        fixture = new PartitionFixture(small);
        offerLinks(IndexShard.PAGES + 1);
        fixture.run(ofMinutes(1));
        assertThat(shardsVisited(URL)).isEmpty();

        crawlWith(CRAWL.with(OrderSettings.MAX_PAGES, "1000"));
        crawlWith(small);
        assertThat(row().getStanding().getPlace()).isEqualTo(Standing.Place.PLACE_OUTSIDE);
        fixture.run(ofHours(3));
        crawlWith(CRAWL);

        assertVisitedInTheSecondShard(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPageThatIsSeededAgainReturnsToItsShardAndTakesNoNewPlace(boolean wholeSite) {
        offerLinks(2 * IndexShard.PAGES - 1);
        fixture.run(ofMinutes(1));
        fixture.send(wholeSite ? OperatorMessages.removeSite(HOST) : OperatorMessages.removePage(HOST, URL));
        fixture.run(ofMinutes(1));
        fixture.offer(Stream.of(URL, url(0), url(1_000), url(1_001)).map(PartitionFixture::seed));
        fixture.run(ofMinutes(1));

        assertVisitedInTheSecondShard(2);
        assertThat(shardsVisited(url(0))).containsOnly(0);
        assertThat(shardsVisited(url(1_000))).containsExactly(1);
        assertThat(shardsVisited(url(1_001))).containsExactly(2);
    }

    /** A seed, and links up to so many pages in all. */
    private void offerLinks(int pages) {
        fixture.offer(IntStream.range(0, pages)
                .mapToObj(i -> i == 0
                        ? PartitionFixture.seed(url(i))
                        : PartitionFixture.link(url(i)).setDepth(1)));
    }

    private void crawlWith(Settings settings) {
        fixture.settings = settings;
        fixture.capture = 0;
        fixture.reopen(true);
        fixture.run(ofMinutes(1));
    }

    private void assertVisitedInTheSecondShard(int times) {
        assertThat(row().getShelf()).isOne();
        assertThat(shardsVisited(URL)).hasSize(times).containsOnly(1);
        assertThat(new VersionIndex(fixture.store.rows).visits(URL, fixture.now))
                .as("as a reader finds them")
                .hasSize(times);
    }

    private List<Integer> shardsVisited(String url) {
        return fixture.tasks.stream()
                .flatMap(task -> task.getPagesList().stream())
                .filter(page -> page.getUrl().equals(url))
                .map(PageState::getShelf)
                .toList();
    }

    private KnownUrl row() {
        return new UrlIndex(fixture.store.rows).get(HOST, URL).orElseThrow();
    }

    private static String url(int page) {
        return "http://" + HOST + "/" + page;
    }
}
