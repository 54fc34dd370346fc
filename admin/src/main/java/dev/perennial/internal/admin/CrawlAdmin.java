package dev.perennial.internal.admin;

import dev.perennial.internal.admin.access.AccessTokens;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.capture.CaptureQueries;
import dev.perennial.internal.admin.collection.CollectionAdmin;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.admin.export.ArchiveExporter;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.DeadLetterList;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.purge.Purges;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.status.StatusReader;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.store.RowStore;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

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
        Purges purges,
        CollectionAdmin collections,
        CrawlSources sources) {

    public static CrawlAdmin of(CrawlSources sources) {
        return of(sources, Optional.empty());
    }

    /** The same crawl as one collection sees it now. Captures, dead letters, tokens, the audit log, purges and the collections themselves stay those of the whole crawl, and so do the effects of commands on a page or a site.
     *
     * @throws NotFoundException if there is no such collection
     */
    public CrawlAdmin within(Optional<String> collection) {
        return collection.isEmpty()
                ? this
                : of(sources, collection.map(sources.collections().latest()::require));
    }

    private static CrawlAdmin of(CrawlSources sources, Optional<CrawlCollection> selected) {
        MessageBus bus = sources.bus();
        RowStore store = sources.store();
        InstantSource clock = sources.clock();
        CollectionSelection selection = new CollectionSelection(sources.collections(), selected);
        SiteQueries sites = new SiteQueries(store, selection, clock);
        PageQueries pages = new PageQueries(store, selection);
        VersionReader reader = new VersionReader(
                sources.archive(),
                ContentConfig.from(
                        sources.collections().flags().unstoredDefault().settings()));
        AuditLog audit = new AuditLog(sources.controlStore(), clock);
        CollectionAdmin collections =
                new CollectionAdmin(sources.collections(), store, () -> bus.partitions(Topic.INBOX), audit, clock);
        VersionQueries versions = new VersionQueries(store, pages, reader);
        return new CrawlAdmin(
                new StatusReader(bus, store, sources.onCluster(), selection, clock),
                sites,
                pages,
                versions,
                new ChangeFeed(bus, store, reader, selection),
                new CaptureQueries(store),
                new DeadLetterList(bus, store),
                new ArchiveExporter(store, sources.archive(), reader, selection),
                new CrawlControl(bus, sites, pages, versions, selection, collections, audit),
                new AccessTokens(sources.controlStore(), audit, clock),
                audit,
                new Purges(store, sources.controlStore(), pages, sources.collections(), audit),
                collections,
                sources);
    }

    public InstantSource clock() {
        return sources.clock();
    }

    /** Reads a time as a person gives it. */
    public Instant parseTime(String text) {
        return Timestamps.parse(text, clock().instant());
    }
}
