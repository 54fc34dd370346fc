package dev.perennial.internal.archive.index;

import com.google.common.collect.AbstractIterator;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a group that share a prefix, from a key on, fetched in growing pages as they are asked for. */
final class RowScan extends AbstractIterator<Row> {
    private static final int FIRST_PAGE = 16;
    private static final int LARGEST_PAGE = 512;

    private final Store store;
    private final Key start;
    private final ByteString prefix;
    private final boolean upwards;
    private final Deque<Row> page = new ArrayDeque<>();
    private int pageSize = FIRST_PAGE;
    private @Nullable ByteString last;
    private boolean exhausted;

    RowScan(Store store, Key start, ByteString prefix, boolean upwards) {
        this.store = store;
        this.start = start;
        this.prefix = prefix;
        this.upwards = upwards;
    }

    @Override
    protected @Nullable Row computeNext() {
        if (page.isEmpty() && !exhausted) {
            Key from = last == null ? start : new Key(start.table(), start.group(), last);
            List<Row> rows = upwards ? store.scan(from, pageSize) : store.scanBack(from, pageSize);
            exhausted = rows.size() < pageSize;
            pageSize = Math.min(LARGEST_PAGE, pageSize * 4);
            rows.stream().filter(row -> !row.row().equals(last)).forEach(page::add);
        }
        Row row = page.poll();
        if (row == null || !row.row().startsWith(prefix)) {
            return endOfData();
        }
        last = row.row();
        return row;
    }
}
