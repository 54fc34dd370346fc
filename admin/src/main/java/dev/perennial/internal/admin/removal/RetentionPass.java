package dev.perennial.internal.admin.removal;

import dev.perennial.internal.admin.purge.PurgeQueue;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VisitEraser;
import dev.perennial.internal.archive.retention.RetentionConfig;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.archive.retention.VersionExpiry;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Walks the version index one page at a time, and erases the visits of expired versions. */
final class RetentionPass {
    private final RowStore store;
    private final PurgeQueue queue;
    private final RetentionRules rules;
    private final VersionIndex index;
    private final VisitEraser eraser;
    private final ReleasedRecords released;
    private final long settledMs;
    private final long nowMs;
    private boolean compactionRequested;

    /** See {@link VersionExpiry#cutoff} for the two moments. */
    RetentionPass(RowStore store, PurgeQueue queue, RetentionRules rules, long settledMs, long nowMs) {
        this.store = store;
        this.queue = queue;
        this.rules = rules;
        this.settledMs = settledMs;
        this.nowMs = nowMs;
        index = new VersionIndex(store);
        eraser = new VisitEraser(store);
        released = new ReleasedRecords(store, queue.progress().getCompactions());
    }

    /** The checkpoint is called between pages, and throws to stop. */
    void run(Runnable checkpoint) {
        new ArchivedUrls(store).forEach(url -> {
            checkpoint.run();
            index.latest(url).ifPresent(latest -> expire(url, latest.getPage()));
        });
    }

    private void expire(String url, PageState visited) {
        // After a lost visit the scheduler goes on from an older version than the index's newest.
        PageState page = new UrlIndex(store)
                .get(PageUrls.hostOf(url), url)
                .flatMap(row -> UrlIndex.current(row, Optional.of(visited)))
                .orElse(visited);
        RetentionConfig config = rules.ofPage().apply(page);
        if (config.keepsEverything()) {
            return;
        }
        long inUseSinceMs = Stream.of(page, visited)
                .filter(PageState::hasStored)
                .mapToLong(state -> state.getStored().getDateMs())
                .min()
                .orElse(Long.MAX_VALUE);
        VersionExpiry.cutoff(index.versions(url, Long.MAX_VALUE).iterator(), config, inUseSinceMs, settledMs, nowMs)
                .ifPresent(cutoff -> eraseBefore(url, cutoff));
    }

    private void eraseBefore(String url, long cutoffMs) {
        if (!compactionRequested) {
            queue.update(next -> next.setCompactionNeeded(true).clearCompactedFile());
            compactionRequested = true;
        }
        // A visit that was repeated after a crash may refer to a response from before the newer ones.
        Predicate<Visit> refersBack =
                visit -> visit.hasContent() && visit.getContent().getDateMs() < cutoffMs;
        released.addAll(index.visits(url, cutoffMs - 1));
        index.visits(url, Long.MAX_VALUE)
                .takeWhile(visit -> visit.getFetch().getTimeMs() >= cutoffMs)
                .filter(refersBack)
                .forEach(visit -> {
                    released.addAll(Stream.of(visit));
                    eraser.eraseVisits(
                            url, visit.getFetch().getTimeMs(), visit.getFetch().getTimeMs());
                });
        eraser.eraseVisits(url, 0, cutoffMs - 1);
    }
}
