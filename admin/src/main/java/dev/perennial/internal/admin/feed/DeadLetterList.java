package dev.perennial.internal.admin.feed;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.DeadLetter;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/** The messages that could not be handled, oldest first. */
public final class DeadLetterList {
    /** Holds the message as it was received. */
    public record DeadLetterView(String topic, int partition, long offset, String reason, String messageBase64) {}

    private final MessageBus bus;

    public DeadLetterList(MessageBus bus) {
        this.bus = bus;
    }

    public void forEach(Consumer<DeadLetterView> action) {
        long offset = 0;
        while (true) {
            // Few at a time, since each may hold a mebibyte.
            List<MessageDelivery<DeadLetter>> batch = bus.read(Topic.DEAD_LETTERS, 0, offset, 20);
            if (batch.isEmpty()) {
                return;
            }
            for (MessageDelivery<DeadLetter> delivery : batch) {
                DeadLetter letter = delivery.message();
                action.accept(new DeadLetterView(
                        letter.getTopic(),
                        letter.getPartition(),
                        letter.getOffset(),
                        letter.getReason(),
                        Base64.getEncoder().encodeToString(letter.getMessage().toByteArray())));
                offset = delivery.offset() + 1;
            }
        }
    }
}
