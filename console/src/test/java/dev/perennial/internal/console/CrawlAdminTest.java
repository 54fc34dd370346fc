package dev.perennial.internal.console;

import static dev.perennial.internal.console.RecordedCrawl.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.ChangeView;
import dev.perennial.internal.admin.page.PageView;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.admin.status.CrawlStatus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.store.views.UrlIndex;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrawlAdminTest {
    private static final String HOST = "example.org";
    private static final String URL = "https://example.org/a";

    private RecordedCrawl data;
    private CrawlAdmin crawl;

    @BeforeEach
    void open(@TempDir Path directory) {
        data = new RecordedCrawl(directory);
        crawl = data.crawl;
    }

    @AfterEach
    void close() {
        data.close();
    }

    @Test
    void explainsAPageThroughItsLife() {
        assertPage(PageView.State.UNKNOWN, "out of scope");
        assertThat(crawl.pages().explain("example.org/private/x").explanation()).contains("excluded");

        KnownUrl known = KnownUrl.newBuilder().setDiscoveredMs(1).build();
        data.put(UrlIndex.keyOf(HOST, URL), known);
        data.put(SiteStatus.newBuilder().setHost(HOST).setPaused(true));
        assertPage(PageView.State.WAITING, "first fetch. Its site is paused.");

        data.record(URL, Visit.newBuilder().setFetch(RecordedCrawl.fetch(NOW, VisitStatus.VISIT_STATUS_ROBOTS_DENIED)));
        assertPage(PageView.State.FORBIDDEN, "robots.txt");

        data.version(URL, NOW.plusSeconds(1), "text/plain", "text");
        assertThat(assertPage(PageView.State.LIVE, "It changes often.").nextVisit())
                .isEqualTo(NOW.plusSeconds(61));

        PageState filed = PageState.newBuilder()
                .setGeneration(1L << 32)
                .setDueMs(NOW.toEpochMilli())
                .setWeight(5)
                .build();
        data.put(
                UrlIndex.keyOf(HOST, URL),
                known.toBuilder()
                        .setFiled(filed)
                        .setLatestFromGeneration(1L << 32)
                        .build());
        assertThat(assertPage(PageView.State.LIVE, "planned anew"))
                .extracting(PageView::nextVisit, PageView::weight)
                .containsExactly(NOW, 5f);

        data.put(
                UrlIndex.keyOf(HOST, URL),
                known.toBuilder()
                        .setFiled(filed)
                        .setLatestFromGeneration(1L << 32)
                        .setFiledReason("A sitemap says that it has changed.")
                        .setFiledVisitMs(NOW.plusSeconds(9).toEpochMilli())
                        .build());
        assertThat(assertPage(PageView.State.LIVE, "A sitemap says that it has changed.")
                        .nextVisit())
                .isEqualTo(NOW.plusSeconds(9));

        data.put(UrlIndex.keyOf(HOST, URL), known.toBuilder().setRemoved(true).build());
        assertThat(assertPage(PageView.State.REMOVED, "It was removed").nextVisit())
                .isNull();
        assertThatThrownBy(() -> crawl.control().refetch(Author.ofProcess(), URL))
                .hasMessageContaining("is not in the crawl");

        data.put(UrlIndex.keyOf(HOST, URL), known);
        data.put(SiteStatus.newBuilder().setHost(HOST).setEra(1));
        assertPage(PageView.State.REMOVED, "Its site was removed");
    }

    private PageView assertPage(PageView.State state, String explanation) {
        PageView page = crawl.pages().explain("HTTPS://Example.org:443/a#part");
        assertThat(page.state()).isEqualTo(state);
        assertThat(page.explanation()).contains(explanation);
        return page;
    }

    @Test
    void saysWhetherTheCrawlRunsAndWhyItWaits() {
        assertStatus(CrawlStatus.State.NOT_STARTED, "No scheduler has run");

        PartitionStatus.Builder report = PartitionStatus.newBuilder().setReportedMs(NOW.toEpochMilli());
        data.put(report.setFetchesPerSecond(3));
        assertThat(crawl.status().read().waiting()).isNull();

        data.put(report.setWaiting(Waiting.WAITING_NOTHING_DUE)
                .setNextWorkMs(NOW.plusSeconds(60).toEpochMilli()));
        assertThat(assertStatus(CrawlStatus.State.RUNNING, "No page is due")
                        .waiting()
                        .until())
                .isEqualTo(NOW.plusSeconds(60));

        data.bus.sendAll(List.of(new MessageEnvelope<>(Topic.OBSERVATIONS, HOST, Observation.getDefaultInstance())));
        data.put(report.setWaiting(Waiting.WAITING_PIPELINE));
        assertStatus(CrawlStatus.State.RUNNING, "wait for the estimator");

        data.put(report.setReportedMs(NOW.minusSeconds(60).toEpochMilli()));
        assertThat(assertStatus(CrawlStatus.State.STOPPED, "killed").rate().fetchesPerSecond())
                .isZero();

        data.put(report.setStopped(true));
        assertStatus(CrawlStatus.State.STOPPED, "was stopped");
    }

    private CrawlStatus assertStatus(CrawlStatus.State state, String explanation) {
        CrawlStatus status = crawl.status().read();
        assertThat(status.state()).isEqualTo(state);
        assertThat(status.waiting().explanation()).contains(explanation);
        return status;
    }

    @Test
    void searchesAnywhereAmongFewSitesAndByPrefixAmongMany() {
        List<String> hosts = List.of("blog.news.org", "news.com", "news.org", "other.org", "www.news.net");
        hosts.forEach(host -> data.put(SiteStatus.newBuilder().setHost(host).setOverloaded(host.endsWith("com"))));

        assertThat(search("", Optional.empty())).isEqualTo(hosts);
        assertThat(search("NEWS", Optional.empty())).hasSize(4);
        assertThat(search("", Optional.of(SiteView.State.OVERLOADED))).containsExactly("news.com");

        data.put(PartitionStatus.newBuilder().setTotals(Totals.newBuilder().setSites(SiteQueries.FEW)));
        assertThat(search("news", Optional.empty())).containsExactly("news.com", "news.org", "www.news.net");
    }

    private List<String> search(String text, Optional<SiteView.State> state) {
        List<String> found = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            SiteQueries.Listing listing = crawl.sites().list(text, state, cursor, 2);
            listing.sites().forEach(site -> found.add(site.host()));
            cursor = listing.cursor();
        }
        return found;
    }

    @Test
    void theFeedDropsRepeatsAcrossAResume() {
        data.publish(Stream.of(1, 2, 3, 2, 3, 4)
                .map(i -> RecordedCrawl.event(URL + i, NOW).build())
                .toList());
        ChangeFeed.Filter all = ChangeFeed.Filter.ALL;

        ChangeFeed.Listing first = crawl.changes().open(Optional.empty(), all).next(2);
        ChangeFeed.Listing rest =
                crawl.changes().open(Optional.of(first.cursor()), all).next(10);

        assertThat(first.more()).isTrue();
        assertThat(rest.changes()).extracting(ChangeView::url).containsExactly(URL + 3, URL + 4);
        assertThat(rest.more()).isFalse();
        assertThatThrownBy(() -> crawl.changes().open(Optional.of("7"), all)).hasMessageContaining("beyond the end");
    }

    @Test
    void sinceSkipsMostOfALongFeedAndKeepsEventsThatOvertookOthers() {
        int count = 60_000;
        data.publish(IntStream.range(0, count)
                .mapToObj(i -> RecordedCrawl.event(
                                URL + i, i == count - 15_000 ? NOW : NOW.minusSeconds(60L * (count - i)))
                        .build())
                .toList());
        ChangeFeed.Reader reader = crawl.changes()
                .open(
                        Optional.empty(),
                        new ChangeFeed.Filter(Optional.of(NOW.minusSeconds(60)), Optional.empty(), false, 0));

        List<ChangeView> changes = new ArrayList<>(reader.next(10).changes());
        changes.addAll(reader.next(10).changes());

        assertThat(changes).extracting(ChangeView::url).containsExactly(URL + (count - 15_000), URL + (count - 1));
    }
}
