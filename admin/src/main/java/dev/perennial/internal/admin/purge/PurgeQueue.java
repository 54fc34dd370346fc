package dev.perennial.internal.admin.purge;

import com.google.common.base.Strings;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.Purge;
import dev.perennial.internal.proto.RemovalProgress;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.control.ControlStore;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The purges that were asked for, in order, and how far they have come. Any process may add to it. */
public final class PurgeQueue {
    private static final String REQUESTS = "purges";
    private static final RowKey PROGRESS = RowKey.of(StoreTable.META, "removal", "progress");

    private final ControlStore requests;
    private final RowStore store;

    public PurgeQueue(ControlStore requests, RowStore store) {
        this.requests = requests;
        this.store = store;
    }

    /** Returns the number of the last, or 0 if there are none. */
    long addAll(Iterator<Purge> purges) {
        long number = progress().getErasedPurges();
        long last = 0;
        while (purges.hasNext()) {
            ByteString request = purges.next().toByteString();
            do {
                number++;
            } while (!requests.compareAndSet(REQUESTS, nameOf(number), null, request));
            last = number;
        }
        return last;
    }

    public Optional<Purge> get(long number) {
        return requests.get(REQUESTS, nameOf(number)).map(bytes -> RecordDecoder.parse(Purge.parser(), bytes));
    }

    public RemovalProgress progress() {
        return parse(store.get(PROGRESS));
    }

    /** Whether a purge has been asked for and has not finished. */
    public boolean hasUnfinished() {
        return get(progress().getFinishedPurges() + 1).isPresent();
    }

    /** For the holder of the archive's removal lock. Being a conditional write, it also makes all earlier writes durable. */
    public RemovalProgress update(UnaryOperator<RemovalProgress.Builder> change) {
        Optional<ByteString> stored = store.getSerial(PROGRESS);
        RemovalProgress next = change.apply(parse(stored).toBuilder()).build();
        if (!store.compareAndSet(PROGRESS, stored.orElse(null), next.toByteString())) {
            throw new UnavailableException(
                    "two processes are removing records at once; do they share one archive directory with working file locks?");
        }
        return next;
    }

    private static RemovalProgress parse(Optional<ByteString> stored) {
        return RecordDecoder.parse(RemovalProgress.parser(), stored.orElse(ByteString.EMPTY));
    }

    private static String nameOf(long number) {
        return Strings.padStart(Long.toString(number), 12, '0');
    }
}
