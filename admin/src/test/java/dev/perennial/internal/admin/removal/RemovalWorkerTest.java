package dev.perennial.internal.admin.removal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.ChangeView;
import dev.perennial.internal.admin.page.PageView;
import dev.perennial.internal.admin.purge.PurgePreview;
import dev.perennial.internal.admin.purge.PurgeSelection;
import dev.perennial.internal.admin.purge.Purges;
import dev.perennial.internal.archive.retention.RetentionConfig;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.bus.DeadLetters;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RemovalProgress;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.RowControlStore;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemovalWorkerTest {
    private static final String KEPT = "http://a.test/kept";
    private static final String DOOMED = "http://a.test/doomed";
    private static final String OTHER = "http://b.test/";
    private static final RetentionRules TWO_VERSIONS =
            RetentionRules.constant(new RetentionConfig(Optional.empty(), Optional.of(2)));

    private static final class Crash extends Error {
        private static final long serialVersionUID = 1;
    }

    @TempDir
    Path directory;

    @Test
    void aPurgeThatIsKilledAtAnyStepIsCompletedAndLosesNothingElse() throws IOException {
        int step = 0;
        for (boolean crashed = true; crashed; step++) {
            try (SmallArchive crawl = filled(directory.resolve("at" + step))) {
                long number = crawl.admin
                        .purges()
                        .request(Author.ofProcess(), crawl.admin.purges().page(DOOMED))
                        .purge();

                crashed = crashes(crawl, RetentionRules.KEEP_EVERYTHING, step);
                assertThat(crawl.bodies(KEPT)).containsExactly("kept-3", "kept-2", "kept-1");
                // Whatever the index still names can be read.
                assertThat(crawl.bodies(DOOMED)).isSubsetOf("doomed-3", "doomed-2", "doomed-1");
                run(crawl, RetentionRules.KEEP_EVERYTHING);

                assertThat(crawl.admin.purges().status(number).state()).isEqualTo(Purges.State.FINISHED);
                assertThat(crawl.warcText()).doesNotContain("doomed");
                assertThat(crawl.admin
                                .versions()
                                .list(DOOMED, true, Optional.empty(), 99)
                                .visits())
                        .isEmpty();
                assertThat(crawl.admin.pages().ofSite("a.test", "", 9).pages())
                        .extracting(PageView::url)
                        .containsExactly(KEPT);
                assertThat(crawl.bodies(KEPT)).containsExactly("kept-3", "kept-2", "kept-1");
                assertThat(crawl.eventTitles()).containsExactly("kept-1", "kept-2", "kept-3", "other");
                assertThat(crawl.bus.read(Topic.CHANGES, 0, 0, 99).toString()).doesNotContain("doomed");
                assertThat(crawl.bus.read(Topic.INBOX, 0, 0, 99))
                        .extracting(MessageDelivery::message)
                        .endsWith(
                                OperatorMessages.purgePage("a.test", DOOMED).message(),
                                OperatorMessages.confirmPurge("a.test", number).message());
            }
        }
        assertThat(step).isGreaterThan(10);
    }

    @Test
    void retentionThatIsKilledAtAnyStepIsCompletedAndLeavesNoRevisitWithoutItsResponse() throws IOException {
        int step = 0;
        for (boolean crashed = true; crashed; step++) {
            try (SmallArchive crawl = filled(directory.resolve("at" + step))) {
                crashed = crashes(crawl, TWO_VERSIONS, step);
                assertThat(crawl.bodies(KEPT)).startsWith("kept-3", "kept-2");
                assertThat(valuesOf("WARC-Refers-To", crawl)).isSubsetOf(valuesOf("WARC-Record-ID", crawl));
                run(crawl, TWO_VERSIONS);

                assertThat(crawl.bodies(KEPT)).containsExactly("kept-3", "kept-2");
                assertThat(crawl.bodies(OTHER)).containsExactly("other");
                assertThat(crawl.admin
                                .versions()
                                .list(KEPT, true, Optional.empty(), 99)
                                .visits())
                        .hasSize(4);
                assertThat(crawl.warcText()).doesNotContain("kept-1", "doomed-1");
                assertThat(valuesOf("WARC-Refers-To", crawl)).hasSize(8).isSubsetOf(valuesOf("WARC-Record-ID", crawl));
                assertThat(valuesOf("WARC-Concurrent-To", crawl)).isSubsetOf(valuesOf("WARC-Record-ID", crawl));
            }
        }
        assertThat(step).isGreaterThan(10);
    }

    @Test
    void purgingATargetTakesThePagesThatRedirectToItNowAndOnlyThoseVisitsOfOthers() throws IOException {
        try (SmallArchive crawl = new SmallArchive(directory)) {
            crawl.redirectedVersion(KEPT, DOOMED, "doomed-1");
            crawl.version(KEPT, "kept-1");
            crawl.redirectedVersion("http://a.test/alias", DOOMED, "doomed-2");
            PurgeSelection target = crawl.admin.purges().page(DOOMED);
            assertThat(crawl.admin.purges().preview(target).otherUrls()).containsExactly("http://a.test/alias");

            crawl.admin.purges().request(Author.ofProcess(), target);
            run(crawl, RetentionRules.KEEP_EVERYTHING);

            assertThat(crawl.warcText()).doesNotContain("doomed", "alias");
            assertThat(crawl.bodies(KEPT)).containsExactly("kept-1");
            assertThat(crawl.eventTitles()).containsExactly("kept-1");
        }
    }

    @Test
    void purgingAPageThatRedirectsLeavesTheTargetsOwnRecords() throws IOException {
        try (SmallArchive crawl = new SmallArchive(directory)) {
            crawl.version(KEPT, "kept-1");
            crawl.redirectedVersion(DOOMED, KEPT, "doomed-1");
            crawl.redirectedVersion(DOOMED, "http://a.test/doomed-target", "doomed-2");
            crawl.unindexedVersion("http://a.test/doomed-target", "doomed-3");

            crawl.admin
                    .purges()
                    .request(Author.ofProcess(), crawl.admin.purges().page(DOOMED));
            run(crawl, RetentionRules.KEEP_EVERYTHING);

            assertThat(crawl.warcText()).doesNotContain("doomed");
            assertThat(crawl.bodies(KEPT)).containsExactly("kept-1");
        }
    }

    @Test
    void aSelectionMaySpanHosts() throws IOException {
        try (SmallArchive crawl = filled(directory)) {
            PurgeSelection selection = new PurgeSelection(
                    "two hosts",
                    () -> Stream.concat(
                            crawl.admin.purges().page(DOOMED).parts().get(),
                            crawl.admin.purges().site("b.test").parts().get()));
            assertThat(crawl.admin.purges().preview(selection))
                    .extracting(PurgePreview::pages, PurgePreview::versions, PurgePreview::visits)
                    .containsExactly(2L, 4L, 7L);

            crawl.admin.purges().request(Author.ofProcess(), selection);
            run(crawl, RetentionRules.KEEP_EVERYTHING);

            assertThat(valuesOf("WARC-Target-URI", crawl)).containsOnly(KEPT);
            assertThat(crawl.admin.changes().latest(ChangeFeed.Filter.ALL, 2).changes())
                    .extracting(ChangeView::title)
                    .containsExactly("kept-3", "kept-2");
        }
    }

    @Test
    void aDeadLetterOfAPurgedPageIsListedWithoutItsMessage() {
        try (SmallArchive crawl = filled(directory)) {
            for (String url : List.of(DOOMED, KEPT)) {
                FetchResult result = FetchResult.newBuilder()
                        .setPage(PageState.newBuilder().setUrl(url))
                        .build();
                crawl.bus.sendAll(
                        List.of(DeadLetters.of(Topic.FETCH_RESULTS, new MessageDelivery<>(0, 0, result), "a test")));
            }
            crawl.admin
                    .purges()
                    .request(Author.ofProcess(), crawl.admin.purges().page(DOOMED));
            run(crawl, RetentionRules.KEEP_EVERYTHING);

            List<Boolean> withheld = new ArrayList<>();
            crawl.admin
                    .deadLetters()
                    .forEach(letter -> withheld.add(letter.messageBase64().isEmpty()));
            assertThat(withheld).containsExactly(true, false);
        }
    }

    @Test
    void retentionPassesTakeATenthOfTheTimeAndAreAnHourApartInALongCrawl() {
        RetentionSchedule schedule = new RetentionSchedule(Instant.EPOCH);
        long day = 86_400_000;
        RemovalProgress quick =
                RemovalProgress.newBuilder().setRetentionEndedMs(day).build();
        RemovalProgress slow = quick.toBuilder().setRetentionTookMs(day).build();

        assertThat(List.of(schedule.isDue(quick, day + 3_599_999), schedule.isDue(slow, 10 * day - 1)))
                .containsOnly(false);
        assertThat(List.of(schedule.isDue(quick, day + 3_600_000), schedule.isDue(slow, 10 * day)))
                .containsOnly(true);
    }

    /** Several files, of which the last is open. */
    private static SmallArchive filled(Path directory) {
        SmallArchive crawl = new SmallArchive(directory);
        for (int version = 1; version <= 3; version++) {
            crawl.version(KEPT, "kept-" + version);
            crawl.version(DOOMED, "doomed-" + version);
            for (String url : List.of(KEPT, DOOMED)) {
                crawl.revisit(url);
                crawl.unindexedRevisit(url);
            }
        }
        crawl.version(OTHER, "other");
        crawl.unindexedVersion(DOOMED, "doomed-lost");
        return crawl;
    }

    private static List<String> valuesOf(String header, SmallArchive crawl) throws IOException {
        return crawl.warcText()
                .lines()
                .filter(line -> line.startsWith(header + ": "))
                .map(line -> line.substring(header.length() + 2))
                .toList();
    }

    private static void run(SmallArchive crawl, RetentionRules rules) {
        assertThat(crashes(crawl, rules, Integer.MAX_VALUE)).isFalse();
    }

    /** Runs a worker that dies instead of making its change of this number to the store or the bus. One follows each rename. */
    private static boolean crashes(SmallArchive crawl, RetentionRules rules, int step) {
        AtomicInteger left = new AtomicInteger(step);
        RemovalControl control = new RemovalControl() {
            @Override
            public void pause(Duration time) {
                crawl.rotate();
            }

            @Override
            public boolean isStopping() {
                return false;
            }
        };
        try {
            new RemovalWorker(
                            crashing(MessageBus.class, crawl.bus, left),
                            crashing(RowStore.class, crawl.store, left),
                            new RowControlStore(crawl.store),
                            crawl.archive,
                            true,
                            control,
                            crawl.clock)
                    .run(rules, progress -> true);
            return false;
        } catch (Crash e) {
            return true;
        }
    }

    private static <T> T crashing(Class<T> type, T real, AtomicInteger left) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (Set.of("write", "compareAndSet", "sendAll", "replace").contains(method.getName())
                            && left.getAndDecrement() <= 0) {
                        throw new Crash();
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
