package dev.perennial.internal.parser;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.StageRunner;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Runs parsers on the fetch results, all writing to one WARC file at a time. */
public final class ParserRole implements RunningRole {
    private static final int BATCH = 512;
    private static final int MAX_THREADS = 8;

    /** What one thread may need for a document at the limits. */
    private static final long HEAP_PER_THREAD = 240L << 20;

    private final ArchiveWriter archive;
    private final RunningRole runner;
    private final ScheduledExecutorService rotation =
            Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
                    .setNameFormat("warc-rotation")
                    .setDaemon(true)
                    .build());

    private ParserRole(ArchiveWriter archive, RunningRole runner) {
        this.archive = archive;
        this.runner = runner;
    }

    /** Repairs the archive before it returns. */
    public static ParserRole start(
            MessageBus bus,
            RowStore store,
            ArchiveStore archiveStore,
            ArchiveConfig config,
            CollectionSource collections,
            InstantSource clock) {
        ArchiveWriter archive = archiveStore.openWriter(config, clock);
        Supplier<Optional<QueryScorer>> queries = QueryScorer.following(store, clock);
        PurgeMarks purges = PurgeMarks.following(store, clock);
        Runtime machine = Runtime.getRuntime();
        long threads = Math.min(machine.availableProcessors(), machine.maxMemory() / HEAP_PER_THREAD);
        ParserRole role = new ParserRole(
                archive,
                StageRunner.start(
                        "parser",
                        bus,
                        Topic.FETCH_RESULTS,
                        (int) Math.max(1, Math.min(MAX_THREADS, threads)),
                        BATCH,
                        () -> new ParserStage(archive, queries, collections, clock)
                                .after(batch -> purges.withoutPurgedVisits(
                                        batch, FetchResult::getPage, FetchResult::getSite))));
        Future<?> unused = role.rotation.scheduleWithFixedDelay(archive::finishIfOld, 1, 1, TimeUnit.SECONDS);
        return role;
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return runner.stopped();
    }

    @Override
    public void close() {
        try (archive) {
            rotation.shutdown();
            runner.close();
        }
    }
}
