package dev.perennial.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.MessageLite;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.HeldRobots;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.HoldReplies;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** When a capture stops waiting, in virtual time. */
class HeldHostTest {
    private static final String HOST = "a.test";
    private static final long ID = 1_000;
    private static final long START = 1_800_000_000_000L;

    private final RowStore store = new MemoryStore();
    private final HeldHost host = new HeldHost(
            HOST,
            ID,
            new CrawlStateReader(
                    store,
                    CaptureCollectionConfig.from(Settings.DEFAULTS),
                    Settings.DEFAULTS.get(CrawlSettings.FETCH_TIMEOUT),
                    true));
    private long ticket = ID;
    private long now = START;

    @BeforeEach
    void grantTheHold() {
        put(HoldReplies.newsKey(HOST), HoldNews.newBuilder().setId(ID));
    }

    @Test
    void anUnreachableSiteIsGivenUpAtTheThirdAttempt() {
        ask("http://a.test/", CaptureRequest.Purpose.ROBOTS);

        robotsFail("http://a.test", 2);
        assertThat(failuresWithin(1)).isEmpty();
        robotsFail("http://a.test", 3);
        assertThat(failuresWithin(1)).containsExactly("http://a.test/robots.txt cannot be read: connection refused");
    }

    @Test
    void aDeadPortCostsOneAttemptAndNoOtherPage() {
        Stream.of("http://a.test:81/1", "http://a.test/2", "http://a.test:81/3")
                .forEach(url -> ask(url, CaptureRequest.Purpose.VISIT));
        robotsFail("http://a.test:81", 1);

        assertThat(failuresWithin(1)).hasSize(2);
        assertThat(host.wanted())
                .extracting(wanted -> wanted.getLink().getUrl())
                .containsExactly("http://a.test/2");
    }

    @Test
    void fourFailuresInARowEndTheWait() {
        for (int page = 0; page < 5; page++) {
            ask("http://a.test/" + page, CaptureRequest.Purpose.VISIT);
            if (page < 4) {
                PageState state = PageState.newBuilder()
                        .setUrl("http://a.test/" + page)
                        .setTicket(ticket)
                        .build();
                Fetch fetch = Fetch.newBuilder()
                        .setTimeMs(now)
                        .setStatus(VisitStatus.VISIT_STATUS_THROTTLED)
                        .setDetail("HTTP 503")
                        .build();
                new VersionIndex(store)
                        .record(List.of(new VersionIndex.Entry(
                                state,
                                Visit.newBuilder().setFetch(fetch).build(),
                                LatestVisit.newBuilder()
                                        .setPage(state)
                                        .setFetch(fetch)
                                        .build())));
            }
        }

        assertThat(failuresWithin(1)).containsExactly("a.test keeps failing: HTTP 503");
    }

    @Test
    void aShortRetryAfterIsWaitedOutAndALongOneIsNot() {
        ask("http://a.test/", CaptureRequest.Purpose.VISIT);

        put(SiteDirectory.keyOf(HOST), SiteStatus.newBuilder().setNextRequestMs(now + 300_000));
        assertThat(failuresWithin(310)).isEmpty();
        put(SiteDirectory.keyOf(HOST), SiteStatus.newBuilder().setNextRequestMs(now + 3_600_000));
        assertThat(failuresWithin(1))
                .singleElement()
                .asString()
                .startsWith("a.test may not be asked again before 2027");
    }

    @Test
    void aPausedSiteIsNamedAsSuch() {
        ask("http://a.test/", CaptureRequest.Purpose.VISIT);
        put(SiteDirectory.keyOf(HOST), SiteStatus.newBuilder().setPaused(true));

        assertThat(failuresWithin(5)).singleElement().asString().startsWith("a.test is paused");
    }

    @Test
    void anotherHoldIsWaitedForLongerThanThatOfAKilledCaptureLasts() {
        ask("http://a.test/", CaptureRequest.Purpose.ROBOTS);
        put(HoldReplies.newsKey(HOST), HoldNews.newBuilder().setId(ID - 1));

        assertThat(failuresWithin(80)).isEmpty();
        put(StatusRows.keyOf(0), PartitionStatus.newBuilder().setReportedMs(now));
        assertThat(failuresWithin(20)).containsExactly("another capture holds a.test");
    }

    @Test
    void oneLostResultFailsItsPageAndASecondTheHost() {
        Stream.of("1", "2", "3").forEach(page -> ask("http://a.test/" + page, CaptureRequest.Purpose.VISIT));

        assertThat(failuresWithin(100)).hasSize(1);
        assertThat(host.hostFailure()).isEmpty();
        assertThat(failuresWithin(100)).hasSize(2);
        assertThat(host.hostFailure().orElseThrow()).startsWith("no result has come back");
    }

    private void ask(String url, CaptureRequest.Purpose purpose) {
        host.add(
                ++ticket,
                new CaptureRequest(
                        new CaptureTarget(
                                CaptureTarget.Kind.PLANNED,
                                Link.newBuilder().setUrl(url).build()),
                        purpose),
                now);
    }

    private void robotsFail(String origin, int times) {
        put(
                HoldReplies.robotsKey(origin),
                HeldRobots.newBuilder()
                        .setId(ID)
                        .setFailures(times)
                        .setResult(RobotsResult.newBuilder().setUnreachable("connection refused")));
    }

    private void put(RowKey key, MessageLite.Builder value) {
        store.write(List.of(new StoreWrite.Put(key, value.build().toByteString(), ++now)));
    }

    private List<String> failuresWithin(int seconds) {
        List<CaptureReply> replies = new ArrayList<>();
        for (int second = 0; second < seconds; second++) {
            now += 1_000;
            host.collect(replies, now);
        }
        return replies.stream()
                .filter(CaptureReply.Failed.class::isInstance)
                .map(reply -> ((CaptureReply.Failed) reply).reason())
                .toList();
    }
}
