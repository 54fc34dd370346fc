package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.Layout;
import org.junit.jupiter.api.Test;

class MemoryStoreTest extends SharedStoreContract {
    private final RowStore store = new MemoryStore();

    @Override
    protected RowStore store() {
        return store;
    }

    @Test
    void theFirstLayoutStays() {
        assertThat(LayoutRow.establish(store, 12).getPartitions()).isEqualTo(12);
        assertThat(LayoutRow.establish(store, 5).getPartitions()).isEqualTo(12);
    }

    @Test
    void aLayoutInAnotherFormatIsRefused() {
        Layout newer = Layout.newBuilder()
                .setFormatVersion(FormatVersion.VERSION + 1)
                .setPartitions(1)
                .build();
        store.compareAndSet(RowKey.of(StoreTable.MANIFESTS, "layout", ""), null, newer.toByteString());

        assertThatThrownBy(() -> LayoutRow.establish(store, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("has format " + (FormatVersion.VERSION + 1));
    }
}
