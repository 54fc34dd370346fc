package dev.perennial.internal.bench.sat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** A row for each record, keyed by its due time. In its favour, a finished unit is dropped whole and there is no fence. */
final class RowQueueStore implements DueRecordStore {
    private final RowStore store;
    private final int run;
    private long rows;
    private long version;
    private ByteString cursor = RowKey.numbers(0);

    RowQueueStore(RowStore store, int run) {
        this.store = store;
        this.run = run;
    }

    @Override
    public void fill(RecordPopulation population) {
        for (long first = 0; first < population.size(); first += BATCH) {
            insert(LongStream.range(first, Math.min(first + BATCH, population.size()))
                    .mapToObj(population::record)
                    .toList());
        }
    }

    @Override
    public int visitSome(int now) {
        List<StoredRow> due = store.scan(new RowKey(StoreTable.LOGS, RowKey.numbers(run, now), cursor), BATCH);
        if (due.isEmpty()) {
            store.write(List.of(new StoreWrite.DropGroup(StoreTable.LOGS, RowKey.numbers(run, now), ++version)));
            cursor = RowKey.numbers(0);
            return -1;
        }
        cursor = RowKey.numbers(
                due.get(due.size() - 1).row().asReadOnlyByteBuffer().getLong() + 1);
        insert(due.stream().map(row -> RecordPopulation.visited(row.value())).toList());
        return due.size();
    }

    private void insert(List<ByteString> records) {
        version++;
        List<StoreWrite> writes = new ArrayList<>();
        for (ByteString record : records) {
            writes.add(new StoreWrite.Put(
                    new RowKey(
                            StoreTable.LOGS,
                            RowKey.numbers(run, RecordPopulation.dueOf(record)),
                            RowKey.numbers(rows++)),
                    record,
                    version));
        }
        store.write(writes);
    }
}
