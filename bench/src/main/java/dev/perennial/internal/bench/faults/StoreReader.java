package dev.perennial.internal.bench.faults;

import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a crawl's whole state as a scheduler would recover it. That takes the partitions over, so none may be running. */
final class StoreReader {
    private StoreReader() {}

    static Evidence.State read(Store store, int partitions) {
        List<PageState> records = new ArrayList<>();
        List<Totals> totals = new ArrayList<>();
        for (int partition = 0; partition < partitions; partition++) {
            Ledger ledger = Ledger.open(store, partition);
            Recovered recovered = Recovered.from(ledger);
            totals.add(recovered.partition().getTotals());
            recovered.flights().forEach(flight -> records.add(flight.getPage()));
            QueuePool pool = new QueuePool(ledger, new PendingEffects(store), recovered);
            for (QueueState.Kind kind : List.of(QueueState.Kind.KIND_LANE, QueueState.Kind.KIND_PAGE_BUCKET)) {
                for (ChunkQueue queue : pool.ofKind(kind)) {
                    while (!queue.isEmpty()) {
                        records.add(Records.parse(PageState.parser(), queue.take()));
                    }
                }
            }
        }
        records.removeIf(page -> isVoid(store, page));
        Map<String, List<Visit>> visits = new HashMap<>();
        VersionIndex index = new VersionIndex(store);
        new ArchivedUrls(store)
                .forEach(url ->
                        visits.put(url, index.visits(url, Long.MAX_VALUE / 2).toList()));
        return new Evidence.State(records, totals, visits);
    }

    private static boolean isVoid(Store store, PageState page) {
        return new UrlIndex(store)
                .get(ArchivedUrls.hostOf(page.getUrl()), page.getUrl())
                .filter(known -> page.getGeneration() < known.getMinGeneration())
                .isPresent();
    }
}
