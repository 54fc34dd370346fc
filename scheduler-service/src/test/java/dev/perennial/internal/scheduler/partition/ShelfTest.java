package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.index.Shelf;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.Commands;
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

/** A page that changed shelves would lose its history, since readers look only where the URL index points. */
class ShelfTest {
    private static final String HOST = "a.test";
    private static final Settings CRAWL =
            Settings.DEFAULTS.with(CrawlSettings.DELAY, "0").with(CrawlSettings.MIN_INTERVAL, "1h");
    /** The first page of the second shelf. One on the first would not show a shelf that was forgotten. */
    private static final String URL = url(Shelf.PAGES);

    private Rig rig = new Rig(CRAWL);

    @Test
    void eachSiteFillsOneShelfAfterAnotherAcrossRestarts() {
        offerLinks(Shelf.PAGES);
        rig.run(ofMinutes(1));
        rig.reopen(true);
        offerLinks(Shelf.PAGES + 1);
        rig.offer(Rig.seed("http://b.test/"));
        rig.run(ofMinutes(1));

        assertThat(shelvesVisited(url(Shelf.PAGES - 1))).containsExactly(0);
        assertThat(shelvesVisited("http://b.test/")).containsExactly(0);
        assertVisitedOnTheSecondShelf(1);
    }

    @Test
    void editsKeepTheShelfBeforeTheFirstFetchAndAfter() {
        offerLinks(Shelf.PAGES + 1);
        rig.send(Commands.reweigh(HOST, URL, 2));
        rig.run(ofMinutes(1));
        rig.send(Commands.reweigh(HOST, URL, 3));
        rig.offer(Rig.link(URL).setHint(Hint.newBuilder().setModifiedMs(rig.now)));
        rig.offer(Rig.seed(URL));
        rig.send(Commands.refetch(HOST, URL));
        rig.run(ofMinutes(1));

        assertVisitedOnTheSecondShelf(2);
    }

    @Test
    void aCaptureKeepsTheShelfOfAPageThatItFetchesFirstAndAgain() {
        rig = new Rig(CRAWL, 1);
        offerLinks(Shelf.PAGES + 1);
        HoldRequest.Builder hold =
                HoldRequest.newBuilder().setHost(HOST).setId(1).setUntilMs(rig.now + 60_000);
        hold.addWantedBuilder().setTicket(1).setLink(Rig.link(URL));
        hold.addWantedBuilder().setTicket(2).setLink(Rig.link(URL));
        rig.send(Commands.hold(hold.build()));
        rig.run(ofMinutes(1));

        assertVisitedOnTheSecondShelf(2);
    }

    @Test
    void aPageKeepsItsShelfOutsideTheCollection() {
        Settings small = CRAWL.with(OrderSettings.MAX_PAGES, "1");
        rig = new Rig(small);
        offerLinks(Shelf.PAGES + 1);
        rig.run(ofMinutes(1));
        assertThat(shelvesVisited(URL)).isEmpty();

        crawlWith(CRAWL.with(OrderSettings.MAX_PAGES, "1000"));
        crawlWith(small);
        assertThat(row().getStanding().getPlace()).isEqualTo(Standing.Place.PLACE_OUTSIDE);
        rig.run(ofHours(3));
        crawlWith(CRAWL);

        assertVisitedOnTheSecondShelf(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPageThatIsSeededAgainReturnsToItsShelfAndTakesNoNewPlace(boolean wholeSite) {
        offerLinks(2 * Shelf.PAGES - 1);
        rig.run(ofMinutes(1));
        rig.send(wholeSite ? Commands.removeSite(HOST) : Commands.removePage(HOST, URL));
        rig.run(ofMinutes(1));
        rig.offer(Stream.of(URL, url(0), url(1_000), url(1_001)).map(Rig::seed));
        rig.run(ofMinutes(1));

        assertVisitedOnTheSecondShelf(2);
        assertThat(shelvesVisited(url(0))).containsOnly(0);
        assertThat(shelvesVisited(url(1_000))).containsExactly(1);
        assertThat(shelvesVisited(url(1_001))).containsExactly(2);
    }

    /** A seed, and links up to so many pages in all. */
    private void offerLinks(int pages) {
        rig.offer(IntStream.range(0, pages)
                .mapToObj(i -> i == 0 ? Rig.seed(url(i)) : Rig.link(url(i)).setDepth(1)));
    }

    private void crawlWith(Settings settings) {
        rig.settings = settings;
        rig.capture = 0;
        rig.reopen(true);
        rig.run(ofMinutes(1));
    }

    private void assertVisitedOnTheSecondShelf(int times) {
        assertThat(row().getShelf()).isOne();
        assertThat(shelvesVisited(URL)).hasSize(times).containsOnly(1);
        assertThat(new VersionIndex(rig.store.rows).visits(URL, rig.now))
                .as("as a reader finds them")
                .hasSize(times);
    }

    private List<Integer> shelvesVisited(String url) {
        return rig.tasks.stream()
                .flatMap(task -> task.getPagesList().stream())
                .filter(page -> page.getUrl().equals(url))
                .map(PageState::getShelf)
                .toList();
    }

    private KnownUrl row() {
        return new UrlIndex(rig.store.rows).get(HOST, URL).orElseThrow();
    }

    private static String url(int page) {
        return "http://" + HOST + "/" + page;
    }
}
