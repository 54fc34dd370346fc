package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store must do. Each test uses groups of its own, so that one store can serve them all. */
public abstract class StoreContract {
    private final String prefix = UUID.randomUUID().toString();

    protected abstract RowStore store();

    protected static ByteString bytes(String text) {
        return ByteString.copyFromUtf8(text);
    }

    protected RowKey key(StoreTable table, String group, String row) {
        return RowKey.of(table, prefix + group, row);
    }

    protected static StoreWrite put(RowKey key, String value, long version) {
        return new StoreWrite.Put(key, bytes(value), version);
    }

    protected static StoreWrite drop(RowKey key, long version) {
        return new StoreWrite.DropGroup(key.table(), key.group(), version);
    }

    protected static RowKey inGroup(RowKey key, ByteString row) {
        return new RowKey(key.table(), key.group(), row);
    }

    protected static List<String> values(List<StoredRow> rows) {
        return rows.stream().map(row -> row.value().toStringUtf8()).toList();
    }

    @Test
    void droppingRowsTakesBothEndsAndLeavesTheirNeighbours() {
        List<RowKey> keys = Stream.of("a", "b", "c", "d", "d0")
                .map(row -> key(StoreTable.VISITS, "g", row))
                .toList();
        store().write(keys.stream()
                .map(key -> put(key, key.row().toStringUtf8(), 5))
                .toList());

        store().write(List.of(new StoreWrite.DropRows(keys.get(1), keys.get(3).row(), 5)));
        assertThat(values(store().scan(keys.get(0), 9))).containsExactly("a", "d0");

        store().write(List.of(put(keys.get(2), "again", 6)));
        assertThat(values(store().scanBack(keys.get(4), 9))).containsExactly("d0", "again", "a");
    }

    @Test
    void droppingManyRowsLeavesTheirNeighbours() {
        List<RowKey> keys = IntStream.range(100, 200)
                .mapToObj(row -> key(StoreTable.VISITS, "g", "r" + row))
                .toList();
        store().write(keys.stream()
                .map(key -> put(key, key.row().toStringUtf8(), 5))
                .toList());

        store().write(List.of(new StoreWrite.DropRows(keys.get(1), keys.get(98).row(), 5)));
        assertThat(values(store().scan(keys.get(0), 9))).containsExactly("r100", "r199");
    }

    @Test
    void tablesKeepEqualKeysApart() {
        List<RowKey> keys = Arrays.stream(StoreTable.values())
                .map(table -> key(table, "g", "r"))
                .toList();
        store().write(keys.stream().map(key -> put(key, key.table().name(), 1)).toList());

        assertThat(store().getAll(keys))
                .hasSameSizeAs(keys)
                .allSatisfy((key, value) ->
                        assertThat(value).isEqualTo(bytes(key.table().name())));
    }

    @Test
    void readsOnlyThePresentKeysOfALargeRequest() {
        List<RowKey> keys = IntStream.range(0, 900)
                .mapToObj(i -> key(StoreTable.KNOWN_URLS, "g" + i % 3, "r" + i))
                .toList();
        Map<RowKey, ByteString> written = new HashMap<>();
        IntStream.range(0, 450).forEach(i -> written.put(keys.get(2 * i), bytes("v" + i)));
        store().write(written.entrySet().stream()
                .map(row -> new StoreWrite.Put(row.getKey(), row.getValue(), 1))
                .toList());

        assertThat(store().getAll(Stream.concat(keys.stream(), keys.stream()).toList()))
                .isEqualTo(written);
    }

    @Test
    void takesEmptyGroupsRowsValuesAndRequests() {
        RowKey empty = RowKey.of(StoreTable.META, "", "");
        store().write(List.of());
        store().write(List.of(put(empty, "", 1)));

        assertThat(store().get(empty)).contains(ByteString.EMPTY);
        assertThat(store().scan(empty, 5)).containsExactly(new StoredRow(ByteString.EMPTY, ByteString.EMPTY));
        assertThat(store().scan(empty, 0)).isEmpty();
        assertThat(store().getAll(List.of())).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"VISITS", "CHUNKS"})
    void scansBothWaysInUnsignedOrderWithinOneGroup(StoreTable table) {
        RowKey group = key(table, "a", "");
        List<StoreWrite> writes = new ArrayList<>(List.of(
                put(key(table, "", "ab"), "other", 1),
                put(key(table, "ab", ""), "other", 1),
                put(key(table, "b", ""), "other", 1)));
        for (String hex : List.of("ff", "00", "80", "7f", "ffff", "0000")) {
            writes.add(put(inGroup(group, ByteString.fromHex(hex)), hex, 1));
        }
        store().write(writes);

        assertThat(values(store().scan(group, 99))).containsExactly("00", "0000", "7f", "80", "ff", "ffff");
        assertThat(values(store().scan(inGroup(group, ByteString.fromHex("7f")), 2)))
                .containsExactly("7f", "80");
        assertThat(values(store().scanBack(inGroup(group, ByteString.fromHex("80")), 99)))
                .containsExactly("80", "7f", "0000", "00");
        assertThat(values(store().scanBack(inGroup(group, ByteString.fromHex("ffffff")), 1)))
                .containsExactly("ffff");
        assertThat(store().scanBack(group, 99)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 32, 250})
    void dropsOneWholeGroupWhichCanThenBeFilledAgain(int rows) {
        RowKey group =
                new RowKey(StoreTable.CHUNKS, bytes(prefix).concat(ByteString.fromHex("00ff")), ByteString.EMPTY);
        RowKey neighbour =
                new RowKey(StoreTable.CHUNKS, bytes(prefix).concat(ByteString.fromHex("0100")), ByteString.EMPTY);
        store().write(IntStream.range(0, rows)
                .mapToObj(i -> put(inGroup(group, RowKey.numbers(i)), "old", 1))
                .toList());
        store().write(List.of(put(neighbour, "kept", 1)));
        assertThat(store().scan(group, Integer.MAX_VALUE)).hasSize(rows);

        store().write(List.of(drop(group, 2)));
        assertThat(store().scan(group, 999)).isEmpty();
        store().write(List.of(put(inGroup(group, RowKey.numbers(0)), "new", 3)));

        assertThat(values(store().scan(group, 999))).containsExactly("new");
        assertThat(store().get(neighbour)).contains(bytes("kept"));
    }

    @Test
    void carriesValuesOfAMegabyte() {
        byte[] noise = new byte[1 << 20];
        new Random(1).nextBytes(noise);
        ByteString value = ByteString.copyFrom(noise);
        RowKey group = key(StoreTable.JOURNAL, "g", "");
        store().write(IntStream.range(0, 20)
                .mapToObj(i -> new StoreWrite.Put(inGroup(group, RowKey.numbers(i)), value, 1))
                .toList());

        assertThat(store().scan(group, 99))
                .hasSize(20)
                .allMatch(row -> row.value().equals(value));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void randomBatchesOfPutsAndDropsActInTheOrderOfTheirVersions(long seed) {
        Random random = new Random(seed);
        List<NavigableMap<String, String>> model = List.of(new TreeMap<>(), new TreeMap<>());
        int version = 0;
        for (int batch = 0; batch < 40; batch++) {
            List<StoreWrite> writes = new ArrayList<>();
            for (int left = random.nextInt(30); left > 0; left--) {
                int group = random.nextInt(2);
                String row = "r" + random.nextInt(60);
                RowKey key = key(StoreTable.CHUNKS, "g" + group, row);
                if (random.nextInt(40) == 0) {
                    writes.add(drop(key, ++version));
                    model.get(group).clear();
                } else {
                    writes.add(put(key, "v" + ++version, version));
                    model.get(group).put(row, "v" + version);
                }
            }
            store().write(writes);
            for (int group = 0; group < 2; group++) {
                assertThat(values(store().scan(key(StoreTable.CHUNKS, "g" + group, ""), 99)))
                        .containsExactlyElementsOf(model.get(group).values());
            }
        }
    }

    @Test
    void compareAndSetNeedsTheExpectedValue() {
        RowKey key = key(StoreTable.MANIFESTS, "g", "");

        assertThat(store().compareAndSet(key, bytes("a"), bytes("b"))).isFalse();
        assertThat(store().getSerial(key)).isEmpty();
        assertThat(store().compareAndSet(key, null, bytes("a"))).isTrue();
        assertThat(store().compareAndSet(key, null, bytes("b"))).isFalse();
        assertThat(store().compareAndSet(key, bytes("x"), bytes("b"))).isFalse();
        assertThat(store().compareAndSet(key, bytes("a"), bytes("c"))).isTrue();
        assertThat(store().getSerial(key)).contains(bytes("c"));
        assertThat(store().get(key)).contains(bytes("c"));
    }

    @Test
    void onlyOneOfSeveralRivalsWinsACompareAndSet() throws Exception {
        RowKey key = key(StoreTable.MANIFESTS, "g", "");
        int rivals = 4;
        CyclicBarrier start = new CyclicBarrier(rivals);
        List<ByteString> winners = new CopyOnWriteArrayList<>();
        List<Callable<Boolean>> attempts = IntStream.range(0, rivals)
                .<Callable<Boolean>>mapToObj(i -> () -> {
                    start.await();
                    return store().compareAndSet(key, null, bytes("r" + i)) && winners.add(bytes("r" + i));
                })
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(rivals);
        // Under contention Cassandra may leave an attempt in doubt, even the one that won.
        threads.invokeAll(attempts);
        threads.shutdown();

        ByteString settled = store().getSerial(key).orElseThrow();
        assertThat(winners).isSubsetOf(List.of(settled));
    }
}
