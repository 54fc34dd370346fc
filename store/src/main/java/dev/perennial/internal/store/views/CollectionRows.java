package dev.perennial.internal.store.views;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What schedulers store for each collection: the scope keys of its seeds, and each partition's counts. The counts begin
 * with a crawl's second collection, and until then those of the partition are those of "default".
 */
public record CollectionRows(RowStore store) {
    public static RowKey statusKey(int collection, int partition) {
        return new RowKey(
                StoreTable.META, ByteString.copyFromUtf8("collection " + collection), RowKey.numbers(partition));
    }

    public static RowKey scopeKey(String key) {
        return RowKey.of(StoreTable.SCOPES, key, "mark");
    }

    /** Of the partitions that have had any page of it, in order. */
    public List<PartitionStatus> statuses(int collection) {
        return store.scan(statusKey(collection, 0), 1 << 16).stream()
                .map(row -> RecordDecoder.parse(PartitionStatus.parser(), row.value()))
                .toList();
    }

    /** What its price is solved from. */
    public List<PartitionStatus> reportsOf(CollectionSet collections, int collection) {
        return collections.hasSeveral() ? statuses(collection) : new StatusRows(store).all();
    }

    /** The same for many collections in one read, by their ids. */
    public ListMultimap<Integer, PartitionStatus> statuses(Collection<Integer> collections, int partitions) {
        Map<RowKey, Integer> keys = new LinkedHashMap<>();
        collections.forEach(id ->
                IntStream.range(0, partitions).forEach(partition -> keys.put(statusKey(id, partition), id)));
        Map<RowKey, ByteString> rows = store.getAll(keys.keySet());
        ListMultimap<Integer, PartitionStatus> statuses = ArrayListMultimap.create();
        keys.forEach((key, id) -> Optional.ofNullable(rows.get(key))
                .ifPresent(row -> statuses.put(id, RecordDecoder.parse(PartitionStatus.parser(), row))));
        return statuses;
    }

    public Optional<ByteString> scopeValue(String key) {
        return store.get(scopeKey(key));
    }
}
