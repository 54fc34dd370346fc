package dev.perennial.internal.admin.control;

import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Puts seeds on the bus in batches. Sending blocks while the bus is full, so memory stays bounded. */
public final class SeedSender {
    private static final int BATCH = 1000;

    private SeedSender() {}

    /** Sends them as anyone may, and returns their number. */
    static long toTopic(SeedSource seeds, Optional<String> collection, MessageSender sender) {
        return inBatches(
                seeds,
                batch -> sender.sendAll(batch.stream()
                        .map(seed -> new MessageEnvelope<>(
                                Topic.SEEDS, PageUrls.hostOf(seed.getUrl()), SeedCodec.toMessage(seed, collection)))
                        .toList()));
    }

    /** Sends them to their schedulers as the operator's own, which allows their hosts' private addresses. */
    public static long toInboxes(SeedSource seeds, MessageSender sender) {
        return inBatches(
                seeds,
                batch -> sender.sendAll(MessageEnvelope.toOwnersOf(batch.stream()
                        .map(seed -> seed.toBuilder()
                                .setRole(PageRole.PAGE_ROLE_SEED)
                                .setFromOperator(true)
                                .build())
                        .toList())));
    }

    private static long inBatches(SeedSource seeds, Consumer<List<Link>> send) {
        List<Link> batch = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        seeds.forEach(seed -> {
            batch.add(seed);
            if (count.incrementAndGet() % BATCH == 0) {
                send.accept(batch);
                batch.clear();
            }
        });
        if (!batch.isEmpty()) {
            send.accept(batch);
        }
        return count.get();
    }
}
