package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.Layout;
import java.util.Optional;

/** The row that says how a crawl's data is laid out. The first process writes it, and every other must agree. */
public final class LayoutRow {
    private static final RowKey KEY = RowKey.of(StoreTable.MANIFESTS, "layout", "");

    private LayoutRow() {}

    /** Returns the stored layout, after writing one with so many partitions if there is none. */
    public static Layout establish(RowStore store, int partitions) {
        Optional<Layout> stored = read(store);
        if (stored.isPresent()) {
            return stored.get();
        }
        Layout layout = Layout.newBuilder()
                .setFormatVersion(FormatVersion.VERSION)
                .setPartitions(partitions)
                .build();
        if (store.compareAndSet(KEY, null, layout.toByteString())) {
            return layout;
        }
        return store.getSerial(KEY)
                .map(LayoutRow::readable)
                .orElseThrow(() -> new UnavailableException("another process is still writing the layout"));
    }

    /** Returns the stored layout, and refuses one in another format. */
    public static Optional<Layout> read(RowStore store) {
        return store.get(KEY).map(LayoutRow::readable);
    }

    private static Layout readable(ByteString bytes) {
        Layout layout = RecordDecoder.parse(Layout.parser(), bytes);
        if (layout.getFormatVersion() != FormatVersion.VERSION) {
            throw new InputException("the crawl's data has format " + layout.getFormatVersion()
                    + ", but this release of Perennial uses format " + FormatVersion.VERSION);
        }
        return layout;
    }
}
