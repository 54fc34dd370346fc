package dev.perennial.internal.bench.faults;

import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a crawl's whole state as a scheduler would recover it. That takes the partitions over, so none may be running. */
final class StoreReader {
    private StoreReader() {}

    static RunEvidence.State read(RowStore store, int partitions) {
        List<PageState> records = new ArrayList<>();
        // A URL that waits for its first fetch may have several queue entries, and has its record in the URL index.
        Set<PageState> queueEntries = new HashSet<>();
        List<Totals> totals = new ArrayList<>();
        for (int partition = 0; partition < partitions; partition++) {
            CheckpointLog checkpointLog = CheckpointLog.open(store, partition);
            RecoveredState recovered = RecoveredState.from(checkpointLog);
            totals.add(recovered.partition().getTotals());
            recovered.inFlightPages().forEach(inFlight -> records.add(inFlight.getPage()));
            QueuePool pool = new QueuePool(checkpointLog, new PendingEffects(store), recovered);
            pool.ofKind(QueueState.Kind.KIND_PAGE_BUCKET).forEach(bucket -> drain(bucket, records::add));
            for (SiteState site : recovered.sites()) {
                site.getLanesMap()
                        .forEach((queueNumber, queue) -> drain(
                                pool.get(queue),
                                queueNumber < SiteQueue.waiting(0).number() ? records::add : queueEntries::add));
            }
        }
        records.removeIf(page -> page.getGeneration() < rowOf(store, page).getMinGeneration());
        queueEntries.stream()
                .filter(entry -> rowOf(store, entry).getStanding().getPlace() == Standing.Place.PLACE_WAITING)
                .forEach(records::add);
        Map<String, List<Visit>> visits = new HashMap<>();
        VersionIndex index = new VersionIndex(store);
        new ArchivedUrls(store)
                .forEach(url ->
                        visits.put(url, index.visits(url, Long.MAX_VALUE / 2).toList()));
        return new RunEvidence.State(records, totals, visits);
    }

    private static void drain(ChunkQueue queue, Consumer<PageState> consumer) {
        while (!queue.isEmpty()) {
            consumer.accept(RecordDecoder.parse(PageState.parser(), queue.take()));
        }
    }

    private static KnownUrl rowOf(RowStore store, PageState page) {
        return new UrlIndex(store)
                .get(PageUrls.hostOf(page.getUrl()), page.getUrl())
                .orElse(KnownUrl.getDefaultInstance());
    }
}
