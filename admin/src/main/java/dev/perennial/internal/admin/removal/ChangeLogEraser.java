package dev.perennial.internal.admin.removal;

import com.google.common.collect.Lists;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.store.views.PurgeMarks;
import java.util.List;
import java.util.function.Predicate;

/** Overwrites the events of purged pages in an embedded crawl's change log. Their offsets and times stay, for cursors. */
final class ChangeLogEraser {
    private static final int BATCH = 500;

    private ChangeLogEraser() {}

    /** The checkpoint is called between batches, and throws to stop. */
    static void run(MessageBus bus, PurgeMarks marks, Runnable checkpoint) {
        long end = bus.endOffset(Topic.CHANGES, 0);
        for (long offset = 0; offset < end; offset += BATCH) {
            checkpoint.run();
            List<MessageDelivery<ChangeEvent>> batch = bus.read(Topic.CHANGES, 0, offset, BATCH);
            Predicate<ChangeEvent> purged = marks.purgedAmong(Lists.transform(batch, MessageDelivery::message));
            for (MessageDelivery<ChangeEvent> delivery : batch) {
                ChangeEvent event = delivery.message();
                if (!event.getUrl().isEmpty() && purged.test(event)) {
                    bus.replace(
                            Topic.CHANGES,
                            delivery.offset(),
                            ChangeEvent.newBuilder()
                                    .setTimeMs(event.getTimeMs())
                                    .build());
                }
            }
        }
    }
}
