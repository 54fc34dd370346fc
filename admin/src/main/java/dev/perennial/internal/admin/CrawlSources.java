package dev.perennial.internal.admin;

import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.CollectionLog;
import dev.perennial.internal.store.control.ControlStore;
import java.time.InstantSource;

/** What a {@link CrawlAdmin} reads and writes. {@code onCluster} says that the bus is Kafka. */
public record CrawlSources(
        MessageBus bus,
        RowStore store,
        ControlStore controlStore,
        ArchiveStore archive,
        boolean onCluster,
        CollectionLog collections,
        InstantSource clock) {}
