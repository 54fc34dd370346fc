package dev.perennial.internal.archive.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class VersionIndexTest {
    private static final String URL = "https://example.org/page";
    private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
    private static final long MINUTE = 60_000;

    private final Recording store = new Recording(new MemoryStore());
    private final VersionIndex index = new VersionIndex(store);

    @Property(tries = 60, seed = "6")
    void readsBackWhatAListOfTheVisitsWouldGive(
            @ForAll @Size(min = 1, max = 120) List<@IntRange(min = 0, max = 28) Integer> gapPowers, @ForAll long seed) {
        VersionIndex fresh = new VersionIndex(new MemoryStore());
        Random random = new Random(seed);
        List<VersionIndex.Entry> entries = new ArrayList<>();
        long time = 0;
        for (int power : gapPowers) {
            long next = Math.max(START, time) + (1L << power);
            entries.add(entry(URL, time, next, time == 0 || random.nextInt(3) == 0));
            time = next;
        }
        List<Visit> visits = entries.stream().map(VersionIndex.Entry::visit).toList();
        long moment = timeOf(visits.get(random.nextInt(visits.size()))) - random.nextInt(2);

        List<VersionIndex.Entry> delivered = new ArrayList<>(entries);
        delivered.addAll(entries.subList(0, entries.size() / 2));
        Collections.shuffle(delivered, random);
        delivered.forEach(entry -> fresh.record(List.of(entry)));

        List<Visit> until = visits.stream()
                .filter(visit -> timeOf(visit) <= moment)
                .sorted(Comparator.comparingLong(VersionIndexTest::timeOf).reversed())
                .toList();
        assertThat(fresh.visits(URL, moment).toList()).isEqualTo(until);
        assertThat(fresh.versions(URL, moment).toList())
                .isEqualTo(until.stream().filter(VersionIndexTest::isVersion).toList());
        assertThat(fresh.versionsFrom(URL, moment).toList())
                .isEqualTo(visits.stream()
                        .filter(visit -> isVersion(visit) && timeOf(visit) >= moment)
                        .toList());
        assertThat(fresh.latest(URL)).contains(entries.get(entries.size() - 1).latest());
    }

    @Test
    void theLatestVisitIsThatOfTheLatestGenerationWhateverItsFetchersClockSaid() {
        VersionIndex.Entry second = entry(URL, START, START - 500, true);
        index.record(List.of(entry(URL, 0, START, true)));
        index.record(List.of(second));

        assertThat(index.latest(URL)).contains(second.latest());
    }

    @Test
    void aRareVisitIsOneGroupAndNoRead() {
        index.record(List.of(entry(URL, START, START + Duration.ofDays(1).toMillis(), true)));

        assertThat(store.rowsByGroup).hasSize(1);
        assertThat(store.reads).isZero();
    }

    @Test
    void aPageVisitedEveryMinuteKeepsItsGroupsSmallAndItsVersionsCheap() {
        int minutes = 20 * 1440;
        index.record(List.of(entry(URL, 0, START, true)));
        for (int i = 1; i < minutes; i++) {
            index.record(List.of(entry(URL, START + (i - 1) * MINUTE, START + i * MINUTE, i == 5_000)));
        }

        assertThat(store.rowsByGroup.values()).allMatch(rows -> rows.size() <= 1440);
        assertThat(index.versions(URL, Long.MAX_VALUE).map(VersionIndexTest::timeOf))
                .containsExactly(START + 5_000 * MINUTE, START);
        assertThat(store.reads).isLessThan(7);
    }

    @Test
    void thePagesOfAShardShareItsGroups() {
        List<String> urls =
                IntStream.range(0, IndexShard.PAGES).mapToObj(i -> URL + i).toList();

        index.record(urls.stream()
                .map(url -> entry(url, START, START + 5 * MINUTE, false))
                .toList());

        assertThat(store.rowsByGroup).as("the home and the day").hasSize(2);
        assertThat(urls).allMatch(url -> index.visits(url, Long.MAX_VALUE).count() == 1);
    }

    @Test
    void visitsSecondsApartAreGroupedByTheHour() {
        for (int i = 1; i < 3 * 360; i++) {
            index.record(List.of(entry(URL, START + (i - 1) * 10_000L, START + i * 10_000L, false)));
        }

        assertThat(store.rowsByGroup.values()).allMatch(rows -> rows.size() <= 360);
        assertThat(index.visits(URL, Long.MAX_VALUE)).hasSize(3 * 360 - 1);
    }

    @Test
    void listsUrlsBySiteAndInAll() {
        List<String> urls = IntStream.range(0, 700)
                .mapToObj(i -> "http://" + List.of("a.org", "a.org.uk", "[::1]").get(i % 3) + ":8080/" + i)
                .toList();
        // Twelve shards, so that their order is seen to be that of numbers.
        ToIntFunction<String> shardOf = url -> urls.indexOf(url) / 60;
        index.record(urls.stream()
                .map(url -> inShard(entry(url, 0, START, true), shardOf.applyAsInt(url)))
                .toList());
        ArchivedUrls archived = new ArchivedUrls(store);
        List<String> all = new ArrayList<>();
        List<String> ofOneSite = urls.stream()
                .filter(url -> url.startsWith("http://a.org:"))
                .sorted(Comparator.comparingInt(shardOf).thenComparing(Comparator.naturalOrder()))
                .toList();

        archived.forEach(all::add);

        assertThat(all).containsExactlyInAnyOrderElementsOf(urls);
        assertThat(archived.ofSite("a.org").toList()).isEqualTo(ofOneSite);
        assertThat(archived.from(ofOneSite.get(50)).toList()).isEqualTo(ofOneSite.subList(50, ofOneSite.size()));
        assertThat(archived.ofSite("[::1]")).hasSize(233);
        assertThat(index.latest(List.of(urls.get(1), urls.get(699), URL))).containsOnlyKeys(urls.get(1), urls.get(699));
        assertThat(index.visits(urls.get(699), START)).hasSize(1);
    }

    /** As the scheduler does when it admits a page. */
    private VersionIndex.Entry inShard(VersionIndex.Entry entry, int shard) {
        String url = entry.before().getUrl();
        KnownUrl known = KnownUrl.newBuilder().setShelf(shard).build();
        store.write(List.of(new StoreWrite.Put(UrlIndex.keyOf(PageUrls.hostOf(url), url), known.toByteString(), 1)));
        return new VersionIndex.Entry(
                entry.before().toBuilder().setShelf(shard).build(), entry.visit(), entry.latest());
    }

    private static VersionIndex.Entry entry(String url, long previousMs, long timeMs, boolean newBytes) {
        PageState before = PageState.newBuilder()
                .setUrl(url)
                .setGeneration(previousMs)
                .setObservedMs(previousMs)
                .setDueMs(previousMs)
                .setPresence(previousMs == 0 ? Presence.PRESENCE_UNKNOWN : Presence.PRESENCE_LIVE)
                .build();
        Fetch fetch = Fetch.newBuilder()
                .setTimeMs(timeMs)
                .setStatus(newBytes ? VisitStatus.VISIT_STATUS_CONTENT : VisitStatus.VISIT_STATUS_NOT_MODIFIED)
                .build();
        return new VersionIndex.Entry(
                before,
                Visit.newBuilder()
                        .setFetch(fetch)
                        .addCaptures(Capture.getDefaultInstance())
                        .build(),
                LatestVisit.newBuilder()
                        .setPage(before.toBuilder().setObservedMs(timeMs))
                        .setFetch(fetch)
                        .build());
    }

    private static boolean isVersion(Visit visit) {
        return visit.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT;
    }

    private static long timeOf(Visit visit) {
        return visit.getFetch().getTimeMs();
    }

    /** Counts what passes to a store. */
    private static final class Recording implements RowStore {
        private final RowStore store;
        private final Map<ByteString, Set<ByteString>> rowsByGroup = new HashMap<>();
        private int reads;

        Recording(RowStore store) {
            this.store = store;
        }

        @Override
        public void write(List<? extends StoreWrite> writes) {
            for (StoreWrite write : writes) {
                RowKey key = ((StoreWrite.Put) write).key();
                rowsByGroup
                        .computeIfAbsent(key.group(), group -> new HashSet<>())
                        .add(key.row());
            }
            store.write(writes);
        }

        @Override
        public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
            reads++;
            return store.getAll(keys);
        }

        @Override
        public List<StoredRow> scan(RowKey from, int limit) {
            reads++;
            return store.scan(from, limit);
        }

        @Override
        public List<StoredRow> scanBack(RowKey from, int limit) {
            reads++;
            return store.scanBack(from, limit);
        }

        @Override
        public Optional<ByteString> getSerial(RowKey key) {
            throw new AssertionError("the index needs no settled read");
        }

        @Override
        public boolean compareAndSet(RowKey key, ByteString expected, ByteString value) {
            throw new AssertionError("the index needs no conditional write");
        }

        @Override
        public void close() {
            store.close();
        }
    }
}
