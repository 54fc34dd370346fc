package dev.perennial.internal.console.read;

import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.store.RowStore;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;

/** One crawl as the commands and the HTTP API see it. Every call may block. Safe for use by several threads. */
public record CrawlAdmin(
        StatusReader status,
        SiteQueries sites,
        PageQueries pages,
        VersionQueries versions,
        ChangeFeed changes,
        CaptureQueries captures,
        DeadLetterList deadLetters,
        CrawlControl control,
        InstantSource clock) {

    public static CrawlAdmin of(
            MessageBus bus,
            RowStore store,
            Path archive,
            boolean onCluster,
            AdminCollectionConfig collection,
            InstantSource clock) {
        SiteQueries sites = new SiteQueries(store, clock);
        PageQueries pages = new PageQueries(store, collection.urls(), collection.scope());
        return new CrawlAdmin(
                new StatusReader(bus, store, onCluster, collection.pricing(), clock),
                sites,
                pages,
                new VersionQueries(store, pages, new VersionReader(archive)),
                new ChangeFeed(bus, store),
                new CaptureQueries(store),
                new DeadLetterList(bus),
                new CrawlControl(bus, sites, pages, collection.urls()),
                clock);
    }

    /** Reads a moment as a person gives it. */
    public Instant moment(String text) {
        return Timestamps.parse(text, clock.instant());
    }
}
