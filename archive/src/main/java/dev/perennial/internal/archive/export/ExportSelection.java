package dev.perennial.internal.archive.export;

import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/** The part of the archive to export. */
public final class ExportSelection implements WaczContents {
    /** Some of the URLs, under a name. */
    public record Part(String name, Predicate<String> urls) {}

    interface UrlAction {
        void accept(String url) throws IOException;
    }

    private final ArchivedUrls urls;
    private final VersionIndex index;
    private final UrlIndex known;
    private final Optional<String> site;
    private final Optional<Part> part;
    private final long untilMs;
    private final LongConsumer progress;

    /**
     * @param untilMs later visits are left out, which also keeps the export consistent while a crawl is writing
     * @param progress is told the number of URLs read so far
     */
    public ExportSelection(RowStore store, Optional<String> site, long untilMs, LongConsumer progress) {
        this(store, site, Optional.empty(), untilMs, progress);
    }

    public ExportSelection(
            RowStore store, Optional<String> site, Optional<Part> part, long untilMs, LongConsumer progress) {
        this.part = part;
        this.urls = new ArchivedUrls(store);
        this.index = new VersionIndex(store);
        this.known = new UrlIndex(store);
        this.site = site;
        this.untilMs = untilMs;
        this.progress = progress;
    }

    public Optional<String> site() {
        return site;
    }

    @Override
    public long untilMs() {
        return untilMs;
    }

    @Override
    public String title() {
        return site.or(() -> part.map(Part::name)).orElse("Perennial crawl");
    }

    @Override
    public boolean isWholeArchive() {
        return site.isEmpty() && part.isEmpty();
    }

    @Override
    public boolean isSeed(String url) {
        return index.latest(url)
                .filter(latest -> latest.getPage().getRole() == PageRole.PAGE_ROLE_SEED)
                .isPresent();
    }

    @Override
    public void forEach(VisitConsumer consumer) throws IOException {
        forEachUrl(true, url -> consumer.pack(url, index.visits(url, untilMs).iterator()));
    }

    /** Whether the crawl has found the URL to be no page of its own: an alias, or the probe of a made-up URL. */
    boolean isSetAside(String url) {
        return known.get(PageUrls.hostOf(url), url)
                .filter(row -> row.getHeld().getReason() != Held.Reason.REASON_RULE
                        || (row.getRetired()
                                && index.latest(url)
                                        .filter(latest ->
                                                latest.getPage().getTrace().getProbe())
                                        .isPresent()))
                .isPresent();
    }

    VersionIndex index() {
        return index;
    }

    /** Some URLs have no record, such as those that robots.txt forbids. */
    void forEachUrl(boolean withRobots, UrlAction action) throws IOException {
        AtomicLong done = new AtomicLong();
        Consumer<String> counting = url -> {
            try {
                if (part.isEmpty() || part.get().urls().test(url)) {
                    action.accept(url);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            progress.accept(done.incrementAndGet());
        };
        try {
            site.ifPresentOrElse(host -> urls.ofSite(host).forEach(counting), () -> urls.forEach(counting));
            if (withRobots) {
                site.ifPresentOrElse(host -> urls.robotsOf(host).forEach(counting), () -> urls.forEachRobots(counting));
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
