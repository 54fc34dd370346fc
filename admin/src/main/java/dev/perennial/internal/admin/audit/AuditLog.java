package dev.perennial.internal.admin.audit;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.AuditHead;
import dev.perennial.internal.proto.AuditRecord;
import dev.perennial.internal.proto.AuditSegment;
import dev.perennial.internal.store.control.ControlStore;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The changes that people have made, in order. Any process may append at any time. Entries lie in numbered segments of a
 * fixed size, so neither appending nor listing reads more as the log grows.
 */
public final class AuditLog {
    /** Newest first. The cursor leads to older entries, if there are any. */
    public record Listing(
            List<AuditEntry> entries, @Nullable String cursor) {}

    // Both are part of the stored format. Groups keep a directory or a Cassandra partition small.
    private static final int ENTRIES_PER_SEGMENT = 32;
    private static final int SEGMENTS_PER_GROUP = 256;
    private static final String HEAD_GROUP = "audit";
    private static final String HEAD = "head";
    private static final int MAX_TEXT = 2_000;

    private record Segment(long number, @Nullable ByteString stored, AuditSegment content) {}

    private final ControlStore store;
    private final InstantSource clock;

    public AuditLog(ControlStore store, InstantSource clock) {
        this.store = store;
        this.clock = clock;
    }

    /**
     * Call it once a change has been checked and before it is made, so that no failure leaves a change without an entry.
     * Never pass a secret.
     *
     * @param action named as the command is, such as "token add"
     * @param detail the new value or the like; may be empty
     */
    public void record(Author author, String action, String target, String detail) {
        AuditRecord.Builder record = AuditRecord.newBuilder()
                .setAuthor(shortened(author.name()))
                .setVia(JsonOutput.nameOf(author.via()))
                .setAction(action)
                .setTarget(shortened(target))
                .setDetail(shortened(detail));
        while (true) {
            Optional<ByteString> head = store.get(HEAD_GROUP, HEAD);
            long first = segmentOf(head);
            Segment last = firstWithRoom(first);
            if (last.number() > first) {
                // Losing this race is harmless, as the winner has moved the head too.
                AuditHead moved =
                        AuditHead.newBuilder().setSegment(last.number()).build();
                store.compareAndSet(HEAD_GROUP, HEAD, head.orElse(null), moved.toByteString());
            }
            AuditSegment longer = last.content().toBuilder()
                    .addRecords(record.setTimeMs(clock.millis()))
                    .build();
            if (store.compareAndSet(
                    groupOf(last.number()), Long.toString(last.number()), last.stored(), longer.toByteString())) {
                return;
            }
        }
    }

    public Listing list(Optional<String> cursor, int limit) {
        Segment segment = firstWithRoom(segmentOf(store.get(HEAD_GROUP, HEAD)));
        long newest = segment.number() * ENTRIES_PER_SEGMENT + segment.content().getRecordsCount();
        long id = Math.min(newest, cursor.map(AuditLog::idOf).orElse(newest));
        List<AuditEntry> entries = new ArrayList<>();
        for (; id > 0 && entries.size() < limit; id--) {
            long number = (id - 1) / ENTRIES_PER_SEGMENT;
            int index = (int) ((id - 1) % ENTRIES_PER_SEGMENT);
            if (segment.number() != number) {
                segment = read(number);
            }
            if (index >= segment.content().getRecordsCount()) {
                throw new UnavailableException("the audit log is damaged: entry " + id + " is missing");
            }
            entries.add(AuditEntry.of(id, segment.content().getRecords(index)));
        }
        return new Listing(entries, id > 0 ? Long.toString(id) : null);
    }

    private Segment firstWithRoom(long from) {
        Segment segment = read(from);
        while (segment.content().getRecordsCount() >= ENTRIES_PER_SEGMENT) {
            segment = read(segment.number() + 1);
        }
        return segment;
    }

    private Segment read(long number) {
        Optional<ByteString> stored = store.get(groupOf(number), Long.toString(number));
        return new Segment(number, stored.orElse(null), parse(AuditSegment.parser(), stored));
    }

    private static long segmentOf(Optional<ByteString> head) {
        return parse(AuditHead.parser(), head).getSegment();
    }

    private static String groupOf(long segment) {
        return "audit-" + segment / SEGMENTS_PER_GROUP;
    }

    private static <T> T parse(Parser<T> parser, Optional<ByteString> stored) {
        try {
            return parser.parseFrom(stored.orElse(ByteString.EMPTY));
        } catch (InvalidProtocolBufferException e) {
            throw new UnavailableException("the audit log is damaged: a record of it cannot be read", e);
        }
    }

    private static long idOf(String cursor) {
        if (!cursor.matches("\\d{1,18}")) {
            throw new InputException("the cursor is not one of the audit log");
        }
        return Long.parseLong(cursor);
    }

    private static String shortened(String text) {
        if (text.length() <= MAX_TEXT) {
            return text;
        }
        return text.substring(0, MAX_TEXT - (Character.isLowSurrogate(text.charAt(MAX_TEXT)) ? 1 : 0)) + "...";
    }
}
