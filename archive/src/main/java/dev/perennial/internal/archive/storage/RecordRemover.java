package dev.perennial.internal.archive.storage;

import dev.perennial.internal.archive.warc.RecordHeader;
import dev.perennial.internal.core.UnavailableException;
import java.util.List;
import java.util.function.Predicate;

/**
 * Removes records from an {@link ArchiveStore}, beside its writers and readers. For one thread. Failures are
 * {@link UnavailableException}s.
 */
public interface RecordRemover extends AutoCloseable {
    /** Picks the records to remove from a batch. */
    interface Selector {
        Predicate<RecordHeader> among(List<RecordHeader> batch);
    }

    /** The names of all WARC files, newest first. */
    List<String> files();

    /** Whether no writer will add to the file. If one may, it is asked to finish the file, which takes it about a second. */
    boolean tryFinish(String name);

    /**
     * Removes records from a finished file, all at once or, after a crash or an exception, not at all. Every other record
     * keeps its location.
     *
     * @return the bytes of the removed records
     */
    long remove(String name, Selector selector);

    @Override
    void close();
}
