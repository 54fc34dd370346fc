package dev.perennial.internal.admin;

import dev.perennial.internal.admin.access.AccessTokens;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.capture.CaptureQueries;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.admin.export.ArchiveExporter;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.DeadLetterList;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.status.StatusReader;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.ControlStore;
import java.time.Instant;
import java.time.InstantSource;

/**
 * Every question and command about one crawl, for the command line and the HTTP API alike. Every call may block. Safe
 * for use by several threads.
 */
public record CrawlAdmin(
        StatusReader status,
        SiteQueries sites,
        PageQueries pages,
        VersionQueries versions,
        ChangeFeed changes,
        CaptureQueries captures,
        DeadLetterList deadLetters,
        ArchiveExporter exporter,
        CrawlControl control,
        AccessTokens tokens,
        AuditLog audit,
        InstantSource clock) {

    /** {@code onCluster} says that the bus is Kafka. */
    public static CrawlAdmin of(
            MessageBus bus,
            RowStore store,
            ControlStore controlStore,
            ArchiveStore archive,
            boolean onCluster,
            AdminCollectionConfig collection,
            InstantSource clock) {
        SiteQueries sites = new SiteQueries(store, clock);
        PageQueries pages = new PageQueries(store, collection.urls(), collection.scope());
        VersionReader reader = new VersionReader(archive, collection.content());
        AuditLog audit = new AuditLog(controlStore, clock);
        return new CrawlAdmin(
                new StatusReader(bus, store, onCluster, collection.pricing(), clock),
                sites,
                pages,
                new VersionQueries(store, pages, reader),
                new ChangeFeed(bus, store),
                new CaptureQueries(store),
                new DeadLetterList(bus),
                new ArchiveExporter(store, archive, reader),
                new CrawlControl(bus, sites, pages, collection.urls(), audit),
                new AccessTokens(controlStore, audit, clock),
                audit,
                clock);
    }

    /** Reads a time as a person gives it. */
    public Instant parseTime(String text) {
        return Timestamps.parse(text, clock.instant());
    }
}
