package dev.perennial.internal.console.read;

import dev.perennial.internal.archive.format.Moments;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;

/** One crawl as the commands and the HTTP API see it. Every call may block. Safe for use by several threads. */
public record CrawlAccess(
        StatusReader status,
        Sites sites,
        Pages pages,
        Versions versions,
        ChangeFeed changes,
        Captures captures,
        DeadLetterList deadLetters,
        Operator operator,
        InstantSource clock) {

    public static CrawlAccess of(
            Bus bus,
            Store store,
            Path archive,
            boolean onCluster,
            ConsoleCollectionConfig collection,
            InstantSource clock) {
        Sites sites = new Sites(store, clock);
        Pages pages = new Pages(store, collection.urls(), collection.scope());
        return new CrawlAccess(
                new StatusReader(bus, store, onCluster, collection.pricing(), clock),
                sites,
                pages,
                new Versions(store, pages, new VersionReader(archive)),
                new ChangeFeed(bus, store),
                new Captures(store),
                new DeadLetterList(bus),
                new Operator(bus, sites, pages, collection.urls()),
                clock);
    }

    /** Reads a moment as a person gives it. */
    public Instant moment(String text) {
        return Moments.parse(text, clock.instant());
    }
}
