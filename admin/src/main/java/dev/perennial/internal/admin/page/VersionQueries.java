package dev.perennial.internal.admin.page;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RowStore;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The visits and archived versions of a page. URLs are taken as people type them. */
public final class VersionQueries {
    /** How far back to look for the last change that was more than noise. */
    private static final int NOISY_RUN = 1_000;

    /** Goes on from the cursor, which is absent at the end. */
    public record Listing(
            String url, List<PageVisit> visits, @Nullable String cursor) {}

    /** A visit that showed the page, under the URL that indexes it. */
    public record Version(String url, Visit visit) {
        public Instant time() {
            return Instant.ofEpochMilli(visit.getFetch().getTimeMs());
        }
    }

    private final VersionIndex index;
    private final PageQueries pages;
    private final VersionReader reader;

    public VersionQueries(RowStore store, PageQueries pages, VersionReader reader) {
        this.index = new VersionIndex(store);
        this.pages = pages;
        this.reader = reader;
    }

    /** Newest first: every visit, or only those at which the page showed other bytes, went away or came back. */
    public Listing list(String typed, boolean everyVisit, Optional<String> cursor, int limit) {
        String url = pages.indexedUrl(typed);
        long until = cursor.map(VersionQueries::timeOf).orElse(Long.MAX_VALUE);
        List<PageVisit> visits = (everyVisit ? index.visits(url, until) : index.versions(url, until))
                .limit(limit + 1L)
                .map(visit -> PageVisit.of(
                        url, visit, reader.locate(visit.getContent().getLocation())))
                .toList();
        return visits.size() > limit
                ? new Listing(
                        url,
                        visits.subList(0, limit),
                        String.valueOf(visits.get(limit).time().toEpochMilli()))
                : new Listing(url, visits, null);
    }

    /** The last version archived up to a moment, or ever. A page that is gone keeps its last version. */
    public Version at(String typed, Optional<Instant> moment) {
        String url = pages.indexedUrl(typed);
        return until(url, moment.map(Instant::toEpochMilli).orElse(Long.MAX_VALUE))
                .findFirst()
                .orElseThrow(() -> missing(url));
    }

    /** Like {@link #at}, but the first version for a moment before it. */
    public Version nearest(String typed, Instant moment) {
        String url = pages.indexedUrl(typed);
        return until(url, moment.toEpochMilli())
                .findFirst()
                .or(() -> from(url, 0).findFirst())
                .orElseThrow(() -> missing(url));
    }

    /** Oldest first, from a moment (inclusive) on. */
    public List<Version> since(String typed, Instant moment, int limit) {
        String url = pages.indexedUrl(typed);
        List<Version> versions =
                from(url, Math.max(0, moment.toEpochMilli())).limit(limit).toList();
        if (versions.isEmpty()) {
            throw missing(url);
        }
        return versions;
    }

    public HttpResponse response(Version version) {
        return reader.response(version.visit());
    }

    /** One runs at a time, as a diff does. */
    public VersionText text(Version version, TextFormat format) {
        String lacks = "the version of " + Timestamps.text(version.time()) + " has no text, as ";
        synchronized (VersionQueries.class) {
            HttpResponse response = response(version);
            try {
                return reader.article(version.url(), version.visit(), response, format)
                        .map(read -> VersionText.of(version, read.article()))
                        .orElseThrow(() -> new NotFoundException(lacks + "none is read from "
                                + (response.mediaType().isEmpty() ? "its kind of file" : response.mediaType())));
            } catch (PluginException e) {
                throw new NotFoundException(lacks + e.getMessage());
            }
        }
    }

    /**
     * Compares two versions. With no moments it shows the last change; {@code to} alone shows the change that made that
     * version; {@code from} alone compares with the newest. One runs at a time, as it parses two whole pages in what may
     * be the crawl's own heap.
     */
    public VersionDiff diff(String typed, Optional<Instant> from, Optional<Instant> to, int maxRows) {
        synchronized (VersionQueries.class) {
            return compare(typed, from, to, maxRows);
        }
    }

    private VersionDiff compare(String typed, Optional<Instant> from, Optional<Instant> to, int maxRows) {
        Version later = from.isEmpty() && to.isEmpty() ? lastChange(at(typed, to)) : at(typed, to);
        Version earlier = from.isPresent()
                ? at(typed, from)
                : until(later.url(), later.time().toEpochMilli() - 1)
                        .findFirst()
                        .orElseThrow(() -> new NotFoundException(later.url() + " has no version before that of "
                                + Timestamps.text(later.time()) + " to compare it with"));
        TextDiff text = new TextDiff(textOf(earlier), textOf(later), maxRows);
        boolean sameBytes = earlier.visit()
                .getContent()
                .getPayloadDigest()
                .equals(later.visit().getContent().getPayloadDigest());
        return new VersionDiff(later.url(), earlier.time(), later.time(), sameBytes, text.truncated(), text.rows());
    }

    /** The last version up to the given one that gave a {@code changed} event, or else the given one. */
    public Version lastChange(Version newest) {
        return until(newest.url(), newest.time().toEpochMilli())
                .limit(NOISY_RUN)
                .filter(version -> version.visit().getChange() == ChangeKind.CHANGE_KIND_CHANGED)
                .findFirst()
                .orElse(newest);
    }

    private List<String> textOf(Version version) {
        try {
            return reader.document(version.url(), version.visit(), response(version))
                    .text();
        } catch (PluginException e) {
            throw new NotFoundException("the version of " + Timestamps.text(version.time())
                    + " has no text to compare, as " + e.getMessage());
        }
    }

    private Stream<Version> until(String url, long timeMs) {
        return index.versions(url, timeMs).filter(Visit::hasContent).map(visit -> new Version(url, visit));
    }

    private Stream<Version> from(String url, long timeMs) {
        return index.versionsFrom(url, timeMs).filter(Visit::hasContent).map(visit -> new Version(url, visit));
    }

    private NotFoundException missing(String url) {
        return new NotFoundException(from(url, 0)
                .findFirst()
                .map(first -> url + " has no version for that time; its first is of " + Timestamps.text(first.time()))
                .orElse("no version of " + url + " is archived"));
    }

    private static long timeOf(String cursor) {
        if (!cursor.matches("\\d{1,18}")) {
            throw new InputException("'" + PrintableText.of(cursor, 40) + "' is not a cursor of a page's visits");
        }
        return Long.parseLong(cursor);
    }
}
