package dev.perennial.internal.scheduler.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowStore;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InboxIdentityTest {
    private final RowStore store = new MemoryStore();

    @ParameterizedTest
    @CsvSource({
        // The same topic; one that lost its tail; a new one, however long; a manifest that names none.
        "a, a, 7, 7",
        "a, a, 6, 0",
        "a, b, 100, 0",
        "'', b, 100, 7"
    })
    void anOffsetHoldsOnlyInItsOwnInbox(String before, String now, long end, long expected) {
        InboxIdentity.reconcile(store, 0, before, () -> 0);
        CheckpointLog.open(store, 0).commit(Checkpoint.newBuilder(), true, Map.of(), 7);

        InboxIdentity.reconcile(store, 0, now, () -> end);

        CheckpointLog checkpointLog = CheckpointLog.open(store, 0);
        assertThat(checkpointLog.inboxOffset()).isEqualTo(expected);
        checkpointLog.commit(Checkpoint.newBuilder(), false, Map.of(), 9);
        InboxIdentity.reconcile(store, 0, now, () -> 9);
        assertThat(CheckpointLog.open(store, 0).inboxOffset()).isEqualTo(9);
    }
}
