package dev.perennial.internal.bench.sat;

import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** A row for each record, keyed by its URL and read and written at each visit. In its favour, finding what is due is free. */
final class UrlTableFrontier implements Frontier {
    private static final int PAGES_PER_SITE = 100;
    private static final int KEYS_AT_ONCE = 1_024;

    private final Store store;
    private final int run;
    private Optional<Population> population = Optional.empty();
    private long version;
    private long visitsThisUnit;

    UrlTableFrontier(Store store, int run) {
        this.store = store;
        this.run = run;
    }

    @Override
    public void fill(Population records) {
        population = Optional.of(records);
        for (long first = 0; first < records.size(); first += BATCH) {
            long batch = ++version;
            store.write(LongStream.range(first, Math.min(first + BATCH, records.size()))
                    .mapToObj(number -> new Write.Put(keyOf(number), records.record(number), batch))
                    .toList());
        }
    }

    @Override
    public int visitSome(int now) {
        Population records = population.orElseThrow();
        if (visitsThisUnit >= records.visitsPerUnit()) {
            visitsThisUnit = 0;
            return -1;
        }
        long batch = ++version;
        Set<Key> keys = LongStream.generate(records::nextDue)
                .limit(KEYS_AT_ONCE)
                .mapToObj(this::keyOf)
                .collect(Collectors.toSet());
        List<Write.Put> writes = store.getAll(keys).entrySet().stream()
                .map(row -> new Write.Put(row.getKey(), Population.visited(row.getValue()), batch))
                .toList();
        store.write(writes);
        visitsThisUnit += keys.size();
        return writes.size();
    }

    private Key keyOf(long number) {
        String host = "site" + number / PAGES_PER_SITE + ".run" + run + ".example";
        return Key.of(Table.KNOWN_URLS, host, "https://" + host + "/pages/" + number);
    }
}
