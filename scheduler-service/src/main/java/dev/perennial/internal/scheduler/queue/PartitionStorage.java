package dev.perennial.internal.scheduler.queue;

import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.store.Store;

/** What the components of a partition are recovered from and write to. Needed only while they are built. */
public record PartitionStorage(
        Store store, Ledger ledger, Recovered recovered, PendingEffects effects, QueuePool pool) {
    public static PartitionStorage of(Store store, Ledger ledger, Recovered recovered) {
        PendingEffects effects = new PendingEffects(store);
        return new PartitionStorage(store, ledger, recovered, effects, new QueuePool(ledger, effects, recovered));
    }
}
