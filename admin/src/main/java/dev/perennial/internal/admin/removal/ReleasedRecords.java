package dev.perennial.internal.admin.removal;

import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.RecordHeader;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ids of the records that the version index has given up, for the next compaction to remove. They are stored before
 * their visits are erased, so a crash leaves no record behind. An id also finds what no index row names: the request, a
 * second copy, and the revisit record of a visit that a crash lost.
 *
 * @param compaction the number of compactions before the one that takes these
 */
record ReleasedRecords(RowStore store, long compaction) {
    /** Keeps a group to some tens of megabytes at ten million records. Part of the stored format. */
    private static final int GROUPS = 32;

    private static final int VISITS_PER_WRITE = 500;

    void addAll(Stream<Visit> visits) {
        Iterators.partition(visits.iterator(), VISITS_PER_WRITE)
                .forEachRemaining(batch -> store.write(batch.stream()
                        .flatMap(visit -> visit.getCapturesList().stream())
                        .map(capture -> new StoreWrite.Put(
                                keyOf(WarcRecords.idText(capture.getRecordId())), ByteString.EMPTY, 1))
                        .toList()));
    }

    /** Tells which of these records were released, or depend on a response that was. */
    Predicate<RecordHeader> among(List<RecordHeader> records) {
        Set<RowKey> found = store.getAll(records.stream().flatMap(this::keysOf).collect(Collectors.toSet()))
                .keySet();
        return record -> keysOf(record).anyMatch(found::contains);
    }

    void drop() {
        store.write(IntStream.range(0, GROUPS)
                .mapToObj(group -> new StoreWrite.DropGroup(StoreTable.META, groupOf(group), 2))
                .toList());
    }

    private Stream<RowKey> keysOf(RecordHeader record) {
        return Stream.of(record.id(), record.responseId()).distinct().map(this::keyOf);
    }

    private RowKey keyOf(String id) {
        return new RowKey(StoreTable.META, groupOf(Math.floorMod(id.hashCode(), GROUPS)), ByteString.copyFromUtf8(id));
    }

    private ByteString groupOf(int group) {
        return ByteString.copyFromUtf8("released records " + compaction + " " + group);
    }
}
