package dev.perennial.internal.admin.removal;

import com.google.common.collect.Lists;
import dev.perennial.internal.admin.purge.PurgeQueue;
import dev.perennial.internal.archive.storage.RecordRemover;
import dev.perennial.internal.archive.warc.RecordHeader;
import dev.perennial.internal.proto.PurgeMark;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes from the WARC files what the version index has given up, and whatever else is of a purged URL. It reads every
 * file, since a crash can leave records that no index row names. The newest go first, so that revisit records go before
 * the responses that they refer to.
 */
final class ArchiveCompaction {
    private static final Logger LOG = LoggerFactory.getLogger(ArchiveCompaction.class);

    private final RecordRemover remover;
    private final PurgeQueue queue;
    private final PurgeMarks marks;
    private final ReleasedRecords released;

    ArchiveCompaction(RecordRemover remover, RowStore store, PurgeQueue queue) {
        this.remover = remover;
        this.queue = queue;
        marks = new PurgeMarks(store);
        released = new ReleasedRecords(store, queue.progress().getCompactions());
    }

    /**
     * Goes on after the last file that was done.
     *
     * @param pause waits a moment for a writer
     * @param checkpoint is called between batches of records, and throws to stop
     */
    void run(Runnable pause, Runnable checkpoint) {
        String done = queue.progress().getCompactedFile();
        List<String> files = remover.files().stream()
                .filter(name -> done.isEmpty() || name.compareTo(done) < 0)
                .toList();
        for (List<String> open = unfinished(files); !open.isEmpty(); open = unfinished(open)) {
            pause.run();
            checkpoint.run();
        }
        long bytes = 0;
        for (String name : files) {
            bytes += remover.remove(name, batch -> {
                checkpoint.run();
                return purgedAmong(batch).or(released.among(batch));
            });
            queue.update(next -> next.setCompactedFile(name));
        }
        queue.update(next -> next.clearCompactionNeeded()
                .clearCompactedFile()
                .setCompactions(next.getCompactions() + 1)
                .setFinishedPurges(next.getErasedPurges())
                .clearProblem()
                .clearProblemMs());
        released.drop();
        LOG.debug("Removed {} bytes of records from the archive", bytes);
    }

    private List<String> unfinished(List<String> files) {
        return files.stream().filter(name -> !remover.tryFinish(name)).toList();
    }

    private Predicate<RecordHeader> purgedAmong(List<RecordHeader> batch) {
        Map<String, PurgeMark> byUrl = marks.getAll(Lists.transform(batch, RecordHeader::targetUrl));
        return record -> Optional.ofNullable(byUrl.get(record.targetUrl()))
                .filter(mark -> record.dateMs() <= mark.getUntilMs())
                .isPresent();
    }
}
