package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.Format;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.Layout;
import org.junit.jupiter.api.Test;

class MemoryStoreTest extends SharedStoreContract {
    private final Store store = new MemoryStore();

    @Override
    Store store() {
        return store;
    }

    @Test
    void theFirstLayoutStays() {
        assertThat(Layouts.establish(store, 12).getPartitions()).isEqualTo(12);
        assertThat(Layouts.establish(store, 5).getPartitions()).isEqualTo(12);
    }

    @Test
    void aLayoutInAnotherFormatIsRefused() {
        Layout newer = Layout.newBuilder()
                .setFormatVersion(Format.VERSION + 1)
                .setPartitions(1)
                .build();
        store.compareAndSet(Key.of(Table.MANIFESTS, "layout", ""), null, newer.toByteString());

        assertThatThrownBy(() -> Layouts.establish(store, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("has format " + (Format.VERSION + 1));
    }
}
