package dev.perennial.internal.store.control;

import com.google.common.base.Strings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.store.RecordDecoder;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every version of every collection, in one numbered log. An edit is one conditional write of the next record, so of two
 * at once only one succeeds, and watching for changes is one small read. Safe for use by several threads.
 */
public final class CollectionLog implements CollectionSource {
    private static final Logger LOG = LoggerFactory.getLogger(CollectionLog.class);
    private static final String GROUP = "collections";
    private static final int BATCH = 200;
    private static final long CHECK_EVERY_MS = 1_000;

    private final ControlStore store;
    private final CollectionFlags flags;
    private final InstantSource clock;
    /** The revisions of each collection's versions, oldest first. */
    private final ListMultimap<Integer, Long> revisions = ArrayListMultimap.create();

    private volatile CollectionSet known;
    private volatile long checkedMs;
    private volatile boolean everRead;

    public CollectionLog(ControlStore store, CollectionFlags flags, InstantSource clock) {
        this.store = store;
        this.flags = flags;
        this.clock = clock;
        known = CollectionSet.of(flags.unstoredDefault());
    }

    public CollectionFlags flags() {
        return flags;
    }

    @Override
    public CollectionSet current() {
        if (everRead && Math.abs(clock.millis() - checkedMs) < CHECK_EVERY_MS) {
            return known;
        }
        try {
            checkedMs = clock.millis();
            return latest();
        } catch (UnavailableException e) {
            if (!everRead) {
                throw e;
            }
            LOG.debug("The collections stay as they are: {}", e.getMessage());
            checkedMs = clock.millis();
            return known;
        }
    }

    @Override
    public CollectionSet atLeast(long revision) {
        CollectionSet found = known.revision() >= revision ? known : latest();
        if (found.revision() < revision) {
            throw new UnavailableException("the store has no revision " + revision + " of the collections");
        }
        return found;
    }

    @Override
    public synchronized CollectionSet latest() {
        long revision = known.revision();
        Map<Integer, CollectionDefinition> newest = new TreeMap<>();
        ListMultimap<Integer, Long> read = ArrayListMultimap.create();
        while (store.get(GROUP, nameOf(revision + 1)).isPresent()) {
            for (Map.Entry<String, ByteString> record :
                    store.list(GROUP, nameOf(revision + 1), BATCH).entrySet()) {
                if (record.getKey().equals(nameOf(revision + 1))) {
                    CollectionDefinition version =
                            RecordDecoder.parse(CollectionDefinition.parser(), record.getValue());
                    newest.put(version.getId(), version);
                    read.put(version.getId(), ++revision);
                }
            }
        }
        if (!newest.isEmpty()) {
            known = known.with(
                    revision, newest.values().stream().map(flags::parse).toList());
            revisions.putAll(read);
        }
        everRead = true;
        return known;
    }

    /** Stores a version, unless the log has grown since {@code basis} was read. */
    public boolean append(CollectionSet basis, CollectionDefinition version) {
        ByteString record = version.toByteString();
        String name = nameOf(basis.revision() + 1);
        if (!store.compareAndSet(GROUP, name, null, record)) {
            return false;
        }
        List<Long> all = revisionsOf(version.getId());
        int position = all.indexOf(basis.revision() + 1);
        if (position > 0) {
            eraseSecrets(all.get(position - 1));
        }
        return true;
    }

    /** The latest versions of a collection, newest first. */
    public List<CollectionDefinition> history(int id, int limit) {
        return Lists.reverse(revisionsOf(id)).stream()
                .limit(limit)
                .flatMap(revision -> store.get(GROUP, nameOf(revision)).stream())
                .map(record -> RecordDecoder.parse(CollectionDefinition.parser(), record))
                .toList();
    }

    private synchronized List<Long> revisionsOf(int id) {
        latest();
        return List.copyOf(revisions.get(id));
    }

    /** A reader that meets the erased version also meets the one that replaced it, and uses that. */
    private void eraseSecrets(long revision) {
        store.get(GROUP, nameOf(revision)).ifPresent(record -> {
            CollectionDefinition former = RecordDecoder.parse(CollectionDefinition.parser(), record);
            CollectionDefinition erased = flags.redacted(former);
            if (!erased.equals(former)) {
                store.compareAndSet(GROUP, nameOf(revision), record, erased.toByteString());
            }
        });
    }

    private static String nameOf(long revision) {
        return Strings.padStart(String.valueOf(revision), 12, '0');
    }
}
