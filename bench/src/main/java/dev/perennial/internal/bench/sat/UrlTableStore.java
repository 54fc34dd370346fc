package dev.perennial.internal.bench.sat;

import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** A row for each record, keyed by its URL and read and written at each visit. In its favour, finding what is due is free. */
final class UrlTableStore implements DueRecordStore {
    private static final int PAGES_PER_SITE = 100;
    private static final int KEYS_AT_ONCE = 1_024;

    private final RowStore store;
    private final int run;
    private Optional<RecordPopulation> population = Optional.empty();
    private long version;
    private long visitsThisUnit;

    UrlTableStore(RowStore store, int run) {
        this.store = store;
        this.run = run;
    }

    @Override
    public void fill(RecordPopulation records) {
        population = Optional.of(records);
        for (long first = 0; first < records.size(); first += BATCH) {
            long batch = ++version;
            store.write(LongStream.range(first, Math.min(first + BATCH, records.size()))
                    .mapToObj(number -> new StoreWrite.Put(keyOf(number), records.record(number), batch))
                    .toList());
        }
    }

    @Override
    public int visitSome(int now) {
        RecordPopulation records = population.orElseThrow();
        if (visitsThisUnit >= records.visitsPerUnit()) {
            visitsThisUnit = 0;
            return -1;
        }
        long batch = ++version;
        Set<RowKey> keys = LongStream.generate(records::nextDue)
                .limit(KEYS_AT_ONCE)
                .mapToObj(this::keyOf)
                .collect(Collectors.toSet());
        List<StoreWrite.Put> writes = store.getAll(keys).entrySet().stream()
                .map(row -> new StoreWrite.Put(row.getKey(), RecordPopulation.visited(row.getValue()), batch))
                .toList();
        store.write(writes);
        visitsThisUnit += keys.size();
        return writes.size();
    }

    private RowKey keyOf(long number) {
        String host = "site" + number / PAGES_PER_SITE + ".run" + run + ".example";
        return RowKey.of(StoreTable.KNOWN_URLS, host, "https://" + host + "/pages/" + number);
    }
}
