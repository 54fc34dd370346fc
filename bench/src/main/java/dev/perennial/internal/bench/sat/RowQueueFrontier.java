package dev.perennial.internal.bench.sat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** A row for each record, keyed by its due time. In its favour, a finished unit is dropped whole and there is no fence. */
final class RowQueueFrontier implements Frontier {
    private final Store store;
    private final int run;
    private long rows;
    private long version;
    private ByteString cursor = Key.numbers(0);

    RowQueueFrontier(Store store, int run) {
        this.store = store;
        this.run = run;
    }

    @Override
    public void fill(Population population) {
        for (long first = 0; first < population.size(); first += BATCH) {
            file(LongStream.range(first, Math.min(first + BATCH, population.size()))
                    .mapToObj(population::record)
                    .toList());
        }
    }

    @Override
    public int visitSome(int now) {
        List<Row> due = store.scan(new Key(Table.LOGS, Key.numbers(run, now), cursor), BATCH);
        if (due.isEmpty()) {
            store.write(List.of(new Write.DropGroup(Table.LOGS, Key.numbers(run, now), ++version)));
            cursor = Key.numbers(0);
            return -1;
        }
        cursor =
                Key.numbers(due.get(due.size() - 1).row().asReadOnlyByteBuffer().getLong() + 1);
        file(due.stream().map(row -> Population.visited(row.value())).toList());
        return due.size();
    }

    private void file(List<ByteString> records) {
        version++;
        List<Write> writes = new ArrayList<>();
        for (ByteString record : records) {
            writes.add(new Write.Put(
                    new Key(Table.LOGS, Key.numbers(run, Population.dueOf(record)), Key.numbers(rows++)),
                    record,
                    version));
        }
        store.write(writes);
    }
}
