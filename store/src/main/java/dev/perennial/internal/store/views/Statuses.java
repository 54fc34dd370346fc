package dev.perennial.internal.store.views;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The small rows through which the roles and the reading commands see the crawl as a whole. */
public final class Statuses {
    private static final ByteString STATUS_GROUP = ByteString.copyFromUtf8("status");
    private static final Key CONTROLS = Key.of(Table.META, "controls", "controls");

    private final Store store;

    public Statuses(Store store) {
        this.store = store;
    }

    /** The last report of every partition that has made one, in order. */
    public List<PartitionStatus> all() {
        return store.scan(new Key(Table.META, STATUS_GROUP, Key.numbers(0)), 1 << 16).stream()
                .map(row -> Records.parse(PartitionStatus.parser(), row.value()))
                .toList();
    }

    public static Key keyOf(int partition) {
        return new Key(Table.META, STATUS_GROUP, Key.numbers(partition));
    }

    public Controls controls() {
        return store.get(CONTROLS)
                .map(bytes -> Records.parse(Controls.parser(), bytes))
                .orElse(Controls.getDefaultInstance());
    }

    /** For schedulers alone; others send a command, since they may have no right to write. The later write wins. */
    public void setControls(Controls controls, Instant now) {
        long version = ChronoUnit.MICROS.between(Instant.EPOCH, now);
        store.write(List.of(new Write.Put(CONTROLS, controls.toByteString(), version)));
    }
}
