package dev.perennial.internal.scheduler.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.Store;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InboxOriginTest {
    private final Store store = new MemoryStore();

    @ParameterizedTest
    @CsvSource({
        // The same topic; one that lost its tail; a new one, however long; a manifest that names none.
        "a, a, 7, 7",
        "a, a, 6, 0",
        "a, b, 100, 0",
        "'', b, 100, 7"
    })
    void anOffsetHoldsOnlyInItsOwnInbox(String before, String now, long end, long expected) {
        InboxOrigin.reconcile(store, 0, before, () -> 0);
        Ledger.open(store, 0).commit(Checkpoint.newBuilder(), true, Map.of(), 7);

        InboxOrigin.reconcile(store, 0, now, () -> end);

        Ledger ledger = Ledger.open(store, 0);
        assertThat(ledger.inboxOffset()).isEqualTo(expected);
        ledger.commit(Checkpoint.newBuilder(), false, Map.of(), 9);
        InboxOrigin.reconcile(store, 0, now, () -> 9);
        assertThat(Ledger.open(store, 0).inboxOffset()).isEqualTo(9);
    }
}
