package dev.perennial.internal.admin.feed;

import com.google.protobuf.CodedInputStream;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The messages that could not be handled, oldest first. */
public final class DeadLetterList {
    /** Holds the message as it was received, or none if that is a visit to a purged page. */
    public record DeadLetterView(String topic, int partition, long offset, String reason, String messageBase64) {}

    private final MessageBus bus;
    private final PurgeMarks purges;

    public DeadLetterList(MessageBus bus, RowStore store) {
        this.purges = new PurgeMarks(store);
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
                        isOfPurgedPage(letter)
                                ? ""
                                : Base64.getEncoder()
                                        .encodeToString(letter.getMessage().toByteArray())));
                offset = delivery.offset() + 1;
            }
        }
    }

    private boolean isOfPurgedPage(DeadLetter letter) {
        return pageOf(letter)
                .map(PageState::getUrl)
                .filter(url -> WebUrl.parse(url).isPresent() && url.contains("://"))
                .filter(url -> !purges.getAll(List.of(url)).isEmpty())
                .isPresent();
    }

    private static Optional<PageState> pageOf(DeadLetter letter) {
        try {
            if (letter.getTopic().equals(Topic.INBOX.name())) {
                return Optional.of(
                        Topic.INBOX.decode(letter.getMessage()).getOutcome().getPage());
            }
            if (!List.of(Topic.FETCH_RESULTS.name(), Topic.OBSERVATIONS.name()).contains(letter.getTopic())) {
                return Optional.empty();
            }
            // Both begin with their page, and a long one was cut, so the rest is not read.
            CodedInputStream message = letter.getMessage().newCodedInput();
            message.readTag();
            return Optional.of(PageState.parseFrom(message.readBytes()));
        } catch (IOException malformed) {
            return Optional.empty();
        }
    }
}
