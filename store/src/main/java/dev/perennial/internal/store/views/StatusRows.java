package dev.perennial.internal.store.views;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The small rows through which the roles and the reading commands see the crawl as a whole. */
public final class StatusRows {
    private static final ByteString STATUS_GROUP = ByteString.copyFromUtf8("status");
    private static final RowKey CONTROLS = RowKey.of(StoreTable.META, "controls", "controls");

    private final RowStore store;

    public StatusRows(RowStore store) {
        this.store = store;
    }

    /** The last report of every partition that has made one, in order. */
    public List<PartitionStatus> all() {
        return store.scan(new RowKey(StoreTable.META, STATUS_GROUP, RowKey.numbers(0)), 1 << 16).stream()
                .map(row -> RecordDecoder.parse(PartitionStatus.parser(), row.value()))
                .toList();
    }

    public static RowKey keyOf(int partition) {
        return new RowKey(StoreTable.META, STATUS_GROUP, RowKey.numbers(partition));
    }

    public Controls controls() {
        return store.get(CONTROLS)
                .map(bytes -> RecordDecoder.parse(Controls.parser(), bytes))
                .orElse(Controls.getDefaultInstance());
    }

    /** For schedulers alone; others send a command, since they may have no right to write. The later write wins. */
    public void setControls(Controls controls, Instant now) {
        long version = ChronoUnit.MICROS.between(Instant.EPOCH, now);
        store.write(List.of(new StoreWrite.Put(CONTROLS, controls.toByteString(), version)));
    }
}
