package dev.perennial.internal.bus.embedded;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.core.UnavailableException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How a process that does not own the data directory sends messages: as files that the owner takes in, now or when it
 * next starts. A file is a format version and then pairs of topic name and message, and gets its name only when whole.
 */
final class MessageSpool {
    private static final Logger LOG = LoggerFactory.getLogger(MessageSpool.class);
    private static final String READY = ".messages";
    private static final String PARTIAL = ".partial";
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);
    private static final AtomicLong SEQUENCE = new AtomicLong();

    private final Path directory;

    MessageSpool(Path directory) {
        this.directory = directory;
    }

    void add(List<MessageEnvelope<?>> envelopes) {
        // The names sort in the order of sending.
        String name = String.format(
                Locale.ROOT,
                "%015d-%012d-%s",
                System.currentTimeMillis(),
                SEQUENCE.incrementAndGet(),
                UUID.randomUUID());
        Path partial = directory.resolve(name + PARTIAL);
        try {
            Files.createDirectories(directory);
            try (FileChannel file =
                    FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                CodedOutputStream out = CodedOutputStream.newInstance(Channels.newOutputStream(file));
                out.writeUInt32NoTag(FormatVersion.VERSION);
                for (MessageEnvelope<?> envelope : envelopes) {
                    out.writeStringNoTag(envelope.topic().name());
                    out.writeBytesNoTag(envelope.encoded());
                }
                out.flush();
                file.force(true);
            }
            Files.move(partial, directory.resolve(name + READY), StandardCopyOption.ATOMIC_MOVE);
            try (FileChannel parent = FileChannel.open(directory)) {
                parent.force(true);
            }
        } catch (IOException e) {
            throw unavailable(e);
        }
    }

    /**
     * Hands over each waiting file's messages, and deletes the file once the consumer, which makes them durable,
     * returns.
     */
    void drainTo(Consumer<Map<Topic<?>, List<ByteString>>> consumer) {
        String[] names = Objects.requireNonNullElse(directory.toFile().list(), new String[0]);
        Arrays.sort(names);
        try {
            for (String name : names) {
                Path file = directory.resolve(name);
                if (name.endsWith(READY)) {
                    take(file, consumer);
                } else if (name.endsWith(PARTIAL) && isAbandoned(file)) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException e) {
            throw unavailable(e);
        }
    }

    private static boolean isAbandoned(Path file) {
        return System.currentTimeMillis() - file.toFile().lastModified() > ABANDONED_AFTER.toMillis();
    }

    private static void take(Path file, Consumer<Map<Topic<?>, List<ByteString>>> consumer) throws IOException {
        try {
            consumer.accept(parse(Files.readAllBytes(file)));
            Files.delete(file);
        } catch (InvalidProtocolBufferException e) {
            Path kept = Files.move(file, file.resolveSibling(file.getFileName() + ".unreadable"));
            LOG.warn("Cannot read the messages in {}: {}", kept, e.getMessage());
        }
    }

    private static Map<Topic<?>, List<ByteString>> parse(byte[] bytes) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(bytes);
        int format = in.readUInt32();
        if (format != FormatVersion.VERSION) {
            throw new InvalidProtocolBufferException("they have format " + format + ", not " + FormatVersion.VERSION);
        }
        Map<Topic<?>, List<ByteString>> messages = new LinkedHashMap<>();
        while (!in.isAtEnd()) {
            String name = in.readString();
            Topic<?> topic = Topic.ALL.stream()
                    .filter(known -> known.isDurable() && known.name().equals(name))
                    .findAny()
                    .orElseThrow(() -> new InvalidProtocolBufferException("one is for an unknown topic"));
            messages.computeIfAbsent(topic, unused -> new ArrayList<>()).add(in.readBytes());
        }
        return messages;
    }

    private UnavailableException unavailable(IOException e) {
        String reason = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new UnavailableException("cannot pass messages through " + directory + ": " + reason, e);
    }
}
