package dev.perennial.internal.scheduler.checkpoint;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.Effects;
import dev.perennial.internal.proto.Manifest;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The durable history of one partition: a journal of checkpoints, and a manifest that says how much of it counts.
 *
 * <p>Only a conditional write of the manifest commits, and opening the partition changes the manifest, so a former
 * owner can commit nothing. Its other writes are harmless too. Before a commit it writes only rows beyond what the
 * manifest covers, which a new owner overwrites before covering them; after one it writes only what the new owner
 * repeats. And its versions begin with its lower epoch, so they lose however late they arrive.
 *
 * <p>After any exception the log and everything recovered from it must be thrown away.
 */
public final class CheckpointLog {
    private static final int EPOCH_SHIFT = 40;
    // Rows of half a megabyte would each take a whole region of a small Cassandra heap.
    private static final int ROW_BYTES = 64 << 10;
    private static final int ROWS_PER_READ = 32;
    // A snapshot is taken once replay would cost a few times what the snapshot does.
    private static final int JOURNAL_TO_SNAPSHOT = 3;

    private static final int MAX_CHECKPOINTS = 4_000;

    private final RowStore store;
    private final int partition;
    private Manifest manifest;
    private ByteString manifestBytes;
    private long writes;
    private long snapshotBytes;
    private long journalBytes;
    private int checkpoints;

    private CheckpointLog(RowStore store, int partition, Manifest manifest, ByteString manifestBytes) {
        this.store = store;
        this.partition = partition;
        this.manifest = manifest;
        this.manifestBytes = manifestBytes;
    }

    /** Takes the partition over, which fences whoever had it. */
    public static CheckpointLog open(RowStore store, int partition) {
        Optional<ByteString> stored = store.getSerial(manifestKey(partition));
        Manifest last = RecordDecoder.parse(Manifest.parser(), stored.orElse(ByteString.EMPTY));
        if (last.getFormatVersion() > FormatVersion.VERSION) {
            throw new InputException("partition " + partition + " is stored in format " + last.getFormatVersion()
                    + ", and this release reads up to " + FormatVersion.VERSION);
        }
        Manifest mine = last.toBuilder()
                .setFormatVersion(FormatVersion.VERSION)
                .setEpoch(last.getEpoch() + 1)
                .build();
        ByteString bytes = mine.toByteString();
        if (!store.compareAndSet(manifestKey(partition), stored.orElse(null), bytes)) {
            throw new FencedException(partition);
        }
        return new CheckpointLog(store, partition, mine, bytes);
    }

    /** Gives every committed checkpoint to the reader, oldest first. */
    public void replay(Consumer<Checkpoint> reader) {
        // A checkpoint starts a row and ends one, so the rows read so far hold at most one.
        ByteString unread = ByteString.EMPTY;
        for (int first = 0; first < manifest.getJournalRows(); first += ROWS_PER_READ) {
            List<RowKey> keys = IntStream.range(first, Math.min(first + ROWS_PER_READ, manifest.getJournalRows()))
                    .mapToObj(row -> journalKey(manifest.getJournal(), row))
                    .toList();
            for (ByteString row : committedRows(keys)) {
                unread = unread.concat(row);
                Optional<ByteString> whole = unframe(unread);
                if (whole.isPresent()) {
                    reader.accept(RecordDecoder.parse(Checkpoint.parser(), whole.get()));
                    count(unread.size());
                    unread = ByteString.EMPTY;
                }
            }
        }
    }

    /** Whether the next checkpoint should be a whole snapshot, which starts a new journal. */
    public boolean wantsSnapshot(long minJournalBytes) {
        return checkpoints >= MAX_CHECKPOINTS
                || journalBytes > Math.max(minJournalBytes, JOURNAL_TO_SNAPSHOT * snapshotBytes);
    }

    /** Stores the chunks that the checkpoint refers to and commits it. Its effects are the caller's to carry out. */
    public void commit(
            Checkpoint.Builder checkpoint, boolean snapshot, Map<RowKey, ByteString> chunks, long inboxOffset) {
        Manifest.Builder next = manifest.toBuilder().setInboxOffset(inboxOffset);
        if (snapshot) {
            checkpoint
                    .getEffectsBuilder()
                    .addDrops(PendingEffects.drop(StoreTable.JOURNAL, journalGroup(manifest.getJournal())));
            next.setJournal(manifest.getJournal() + 1).setJournalRows(0);
            checkpoints = 0;
        }
        Map<RowKey, ByteString> rows = new LinkedHashMap<>(chunks);
        ByteString framed = frame(checkpoint.build());
        for (int from = 0; from < framed.size(); from += ROW_BYTES) {
            rows.put(
                    journalKey(next.getJournal(), next.getJournalRows()),
                    framed.substring(from, Math.min(from + ROW_BYTES, framed.size())));
            next.setJournalRows(next.getJournalRows() + 1);
        }
        put(rows);
        ByteString bytes = next.build().toByteString();
        if (!store.compareAndSet(manifestKey(partition), manifestBytes, bytes)) {
            throw new FencedException(partition);
        }
        manifest = next.build();
        manifestBytes = bytes;
        count(framed.size());
    }

    /** Carries out the stored part of a committed checkpoint's effects. */
    public void apply(Effects effects) {
        long version = nextVersion();
        List<StoreWrite> changes = new ArrayList<>();
        for (Effects.Row row : effects.getPutsList()) {
            changes.add(new StoreWrite.Put(
                    new RowKey(tableOf(row), row.getGroup(), row.getRow()), row.getValue(), version));
        }
        for (Effects.Row row : effects.getDropsList()) {
            changes.add(new StoreWrite.DropGroup(tableOf(row), row.getGroup(), version));
        }
        if (!changes.isEmpty()) {
            store.write(changes);
        }
    }

    /** Writes rows outside the journal, at a version that a later owner's writes beat. */
    public void put(Map<RowKey, ByteString> rows) {
        long version = nextVersion();
        store.write(rows.entrySet().stream()
                .map(row -> new StoreWrite.Put(row.getKey(), row.getValue(), version))
                .toList());
    }

    /** Reads rows that a committed checkpoint refers to, in the order of their keys. */
    public List<ByteString> committedRows(List<RowKey> keys) {
        Map<RowKey, ByteString> rows = store.getAll(keys);
        if (rows.size() < keys.size()) {
            throw fencedOr(new IllegalStateException(
                    "the store has lost rows of " + keys.get(0).table() + " in partition " + partition));
        }
        return keys.stream().map(rows::get).toList();
    }

    public int partition() {
        return partition;
    }

    public long epoch() {
        return manifest.getEpoch();
    }

    public long inboxOffset() {
        return manifest.getInboxOffset();
    }

    /**
     * Returns a {@link FencedException} if the partition has a newer owner, and otherwise the failure itself. A former
     * owner reads rows which its successor has since rewritten or dropped, so it may fail in any way before a commit is
     * refused.
     */
    public RuntimeException fencedOr(RuntimeException failure) {
        return store.getSerial(manifestKey(partition)).equals(Optional.of(manifestBytes))
                ? failure
                : new FencedException(partition);
    }

    private void count(int bytes) {
        if (checkpoints++ == 0) {
            snapshotBytes = bytes;
            journalBytes = 0;
        } else {
            journalBytes += bytes;
        }
    }

    private long nextVersion() {
        return (epoch() << EPOCH_SHIFT) | ++writes;
    }

    private static ByteString frame(Checkpoint checkpoint) {
        byte[] bytes = new byte[CodedOutputStream.computeMessageSizeNoTag(checkpoint)];
        try {
            CodedOutputStream.newInstance(bytes).writeMessageNoTag(checkpoint);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return UnsafeByteOperations.unsafeWrap(bytes);
    }

    private static Optional<ByteString> unframe(ByteString bytes) {
        try {
            CodedInputStream input =
                    bytes.substring(0, Math.min(bytes.size(), 5)).newCodedInput();
            int length = input.readRawVarint32();
            int start = input.getTotalBytesRead();
            return bytes.size() - start < length ? Optional.empty() : Optional.of(bytes.substring(start));
        } catch (IOException e) {
            throw new IllegalStateException("a journal row is damaged", e);
        }
    }

    private static StoreTable tableOf(Effects.Row row) {
        for (StoreTable table : StoreTable.values()) {
            if (table.code() == row.getTable()) {
                return table;
            }
        }
        throw new IllegalStateException("the journal names an unknown table " + row.getTable());
    }

    static RowKey manifestKey(int partition) {
        return RowKey.of(StoreTable.MANIFESTS, "partition " + partition, "manifest");
    }

    private ByteString journalGroup(long journal) {
        return RowKey.numbers(partition, journal);
    }

    private RowKey journalKey(long journal, int row) {
        return new RowKey(StoreTable.JOURNAL, journalGroup(journal), RowKey.numbers(row));
    }
}
