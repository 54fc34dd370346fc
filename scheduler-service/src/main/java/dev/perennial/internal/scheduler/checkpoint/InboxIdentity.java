package dev.perennial.internal.scheduler.checkpoint;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.proto.Manifest;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ties a manifest's inbox offset to the inbox that it counts in. After a restore, or the loss of Kafka, the inbox is a
 * new one that starts at 0, and a partition that went on from its old offset would skip as many messages.
 */
public final class InboxIdentity {
    private static final Logger LOG = LoggerFactory.getLogger(InboxIdentity.class);

    private InboxIdentity() {}

    /**
     * To be called before a partition is opened. Does nothing for an embedded inbox, which lives in the same store as
     * the manifest.
     */
    public static void reconcile(RowStore store, MessageBus bus, int partition) {
        bus.identity(Topic.INBOX)
                .ifPresent(id -> reconcile(store, partition, id, () -> bus.endOffset(Topic.INBOX, partition)));
    }

    static void reconcile(RowStore store, int partition, String inboxId, LongSupplier inboxEnd) {
        RowKey key = CheckpointLog.manifestKey(partition);
        Optional<ByteString> stored = store.getSerial(key);
        Manifest last = RecordDecoder.parse(Manifest.parser(), stored.orElse(ByteString.EMPTY));
        if (last.getFormatVersion() > FormatVersion.VERSION) {
            // Opening the partition reports the newer format.
            return;
        }
        boolean replaced = !last.getInboxId().isEmpty() && !last.getInboxId().equals(inboxId);
        // The end is read after the manifest, which another owner may still be moving.
        boolean restart = replaced || last.getInboxOffset() > inboxEnd.getAsLong();
        Manifest next = last.toBuilder()
                .setInboxId(inboxId)
                .setInboxOffset(restart ? 0 : last.getInboxOffset())
                .build();
        if (!next.equals(last) && !store.compareAndSet(key, stored.orElse(null), next.toByteString())) {
            throw new FencedException(partition);
        }
        if (restart) {
            LOG.warn(
                    "The inbox of partition {} is not the one of its last checkpoint, and is read from its start",
                    partition);
        }
    }
}
