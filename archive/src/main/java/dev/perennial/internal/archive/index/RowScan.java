package dev.perennial.internal.archive.index;

import com.google.common.collect.AbstractIterator;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoredRow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a group that share a prefix, from a key on, fetched in growing pages as they are asked for. */
final class RowScan extends AbstractIterator<StoredRow> {
    private static final int FIRST_PAGE = 16;
    private static final int LARGEST_PAGE = 512;

    private final RowStore store;
    private final RowKey start;
    private final ByteString prefix;
    private final boolean upwards;
    private final Deque<StoredRow> page = new ArrayDeque<>();
    private int pageSize = FIRST_PAGE;
    private @Nullable ByteString last;
    private boolean exhausted;

    RowScan(RowStore store, RowKey start, ByteString prefix, boolean upwards) {
        this.store = store;
        this.start = start;
        this.prefix = prefix;
        this.upwards = upwards;
    }

    @Override
    protected @Nullable StoredRow computeNext() {
        if (page.isEmpty() && !exhausted) {
            RowKey from = last == null ? start : new RowKey(start.table(), start.group(), last);
            List<StoredRow> rows = upwards ? store.scan(from, pageSize) : store.scanBack(from, pageSize);
            exhausted = rows.size() < pageSize;
            pageSize = Math.min(LARGEST_PAGE, pageSize * 4);
            rows.stream().filter(row -> !row.row().equals(last)).forEach(page::add);
        }
        StoredRow row = page.poll();
        if (row == null || !row.row().startsWith(prefix)) {
            return endOfData();
        }
        last = row.row();
        return row;
    }
}
