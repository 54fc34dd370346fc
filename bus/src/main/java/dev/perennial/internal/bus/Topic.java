package dev.perennial.internal.bus;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.List;
import java.util.function.Function;

/** A stream of messages of one type. The names are public: Kafka topics carry them behind {@code perennial.}. */
public final class Topic<T> {
    /** A plain URL or a JSON object a message, as people produce them. */
    public static final Topic<ByteString> SEEDS = new Topic<>("seeds", bytes -> bytes, bytes -> bytes);

    /** Keyed by registrable domain, with one partition for each scheduler partition. */
    public static final Topic<SchedulerMessage> INBOX = of("scheduler-inbox", SchedulerMessage.parser());

    // These three are keyed by host. In process they live in memory and die with it.
    public static final Topic<FetchTask> FETCH_TASKS = of("fetch-tasks", FetchTask.parser());
    public static final Topic<FetchResult> FETCH_RESULTS = of("fetch-results", FetchResult.parser());
    public static final Topic<Observation> OBSERVATIONS = of("observations", Observation.parser());

    // These two have one partition, so that one offset is a cursor, and are kept for good.
    public static final Topic<ChangeEvent> CHANGES = of("changes", ChangeEvent.parser());
    public static final Topic<DeadLetter> DEAD_LETTERS = of("dead-letters", DeadLetter.parser());

    public static final List<Topic<?>> ALL =
            List.of(SEEDS, INBOX, FETCH_TASKS, FETCH_RESULTS, OBSERVATIONS, CHANGES, DEAD_LETTERS);

    private interface Decoder<T> {
        T decode(ByteString bytes) throws InvalidProtocolBufferException;
    }

    private final String name;
    private final Function<T, ByteString> encoder;
    private final Decoder<T> decoder;

    private Topic(String name, Function<T, ByteString> encoder, Decoder<T> decoder) {
        this.name = name;
        this.encoder = encoder;
        this.decoder = decoder;
    }

    private static <T extends MessageLite> Topic<T> of(String name, Parser<T> parser) {
        return new Topic<>(name, MessageLite::toByteString, parser::parseFrom);
    }

    public String name() {
        return name;
    }

    /** Whether a lost message would stay lost. The scheduler's timeouts make up for those of the other topics. */
    public boolean isDurable() {
        return !List.of(FETCH_TASKS, FETCH_RESULTS, OBSERVATIONS).contains(this);
    }

    /** Whether a durable topic forgets the messages that its group has committed. */
    public boolean isTrimmed() {
        return List.of(SEEDS, INBOX).contains(this);
    }

    public ByteString encode(T message) {
        return encoder.apply(message);
    }

    public T decode(ByteString bytes) throws InvalidProtocolBufferException {
        return decoder.decode(bytes);
    }

    @Override
    public String toString() {
        return name;
    }
}
