package dev.perennial.internal.admin.site;

import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.admin.status.CrawlTotals;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and lists sites. No call reads more than a bounded number of them. */
public final class SiteQueries {
    /** Up to so many sites, a search reads them all. Beyond, it matches the start of the name, which is indexed. */
    public static final int FEW = 10_000;

    private static final int FILTER_WINDOW = 500;
    private static final int SEARCHED_FOR_ERRORS = 1_000;

    /** Goes on from the cursor, which is absent at the end. A filtered listing may be empty and yet have one. */
    public record Listing(List<SiteView> sites, @Nullable String cursor) {}

    private final SiteDirectory directory;
    private final StatusRows statusRows;
    private final CollectionSelection selection;
    private final InstantSource clock;

    public SiteQueries(RowStore store, CollectionSelection selection, InstantSource clock) {
        this.selection = selection;
        this.directory = new SiteDirectory(store);
        this.statusRows = new StatusRows(store);
        this.clock = clock;
    }

    /** The canonical host of a host name or URL as a person types it. */
    public static String hostOf(String typed) {
        String text = typed.strip();
        return WebUrl.parse(text.contains("://") ? text : "http://" + text)
                .orElseThrow(() -> new InputException("'" + PrintableText.of(typed, 100) + "' is not a host name"))
                .host();
    }

    public SiteView get(String typed) {
        String host = hostOf(typed);
        return directory
                .get(host)
                .filter(selection::includes)
                .map(site -> SiteView.of(site, selection, clock.millis()))
                .orElseThrow(() -> new NotFoundException("the crawl has no site " + PrintableText.of(host, 260)));
    }

    /** The one with the latest error, among the first thousand. */
    public Optional<SiteView> lastFailing() {
        return directory.list("", SEARCHED_FOR_ERRORS).stream()
                .filter(site -> !site.getLastError().isEmpty())
                .max(Comparator.comparingLong(SiteStatus::getLastErrorMs))
                .map(site -> SiteView.of(site, selection, clock.millis()));
    }

    /** In the order of their names. The search and the cursor may be empty. */
    public Listing list(String search, Optional<SiteView.State> state, String cursor, int limit) {
        String text = search.strip().toLowerCase(Locale.ROOT);
        boolean narrowed = state.isPresent() || selection.selected().isPresent();
        boolean filtered = !text.isEmpty() || narrowed;
        boolean readAll = filtered && count() < FEW;
        int window = readAll ? FEW : narrowed ? Math.max(limit, FILTER_WINDOW) : limit;
        List<SiteStatus> read =
                readAll || text.isEmpty() ? directory.list(cursor, window + 1) : startingWith(text, cursor, window + 1);
        List<SiteView> found = new ArrayList<>();
        long now = clock.millis();
        for (int i = 0; i < read.size(); i++) {
            SiteStatus site = read.get(i);
            boolean matches = selection.includes(site)
                    && site.getHost().contains(text)
                    && state.map(SiteView.stateOf(site, now)::equals).orElse(true);
            if (i == window || (matches && found.size() == limit)) {
                return new Listing(found, site.getHost());
            }
            if (matches) {
                found.add(SiteView.of(site, selection, now));
            }
        }
        return new Listing(found, null);
    }

    private List<SiteStatus> startingWith(String text, String cursor, int limit) {
        return Stream.of(text, "www." + text)
                .flatMap(prefix -> directory.list(prefix.compareTo(cursor) > 0 ? prefix : cursor, limit).stream()
                        .filter(site -> site.getHost().startsWith(prefix)))
                .collect(Collectors.toCollection(() -> new TreeSet<>(Comparator.comparing(SiteStatus::getHost))))
                .stream()
                .limit(limit)
                .toList();
    }

    private long count() {
        return new CrawlTotals(statusRows.all()).total(Totals::getSites);
    }
}
