package dev.perennial.internal.admin.purge;

import com.google.common.base.Strings;
import com.google.common.collect.Iterators;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Purge;
import dev.perennial.internal.proto.RemovalProgress;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes requests to remove pages from the crawl, the archive, the indexes and the change feed. A request is durable at once,
 * and is carried out by whichever process can write to the archive.
 */
public final class Purges {
    private static final int URLS_PER_PART = 1_000;
    private static final int OTHER_URLS_SHOWN = 10;

    /** Names a purge that was asked for. Purges finish in the order of their numbers. */
    public record Receipt(long purge, String message) {}

    /** Has a problem if the last attempt at it failed. It is tried again. */
    public record Status(
            long purge,
            State state,
            @Nullable String problem,
            @Nullable Instant problemTime) {}

    public enum State {
        WAITING,
        /** Nothing shows the pages any more, and their records are being removed from the WARC files. */
        REWRITING,
        FINISHED
    }

    private final PurgeQueue queue;
    private final PageQueries pages;
    private final SiteDirectory sites;
    private final UrlIndex known;
    private final VersionIndex index;
    private final RedirectResolver redirects;
    private final CollectionSource collections;
    private final AuditLog audit;

    public Purges(
            RowStore store,
            ControlStore controlStore,
            PageQueries pages,
            CollectionSource collections,
            AuditLog audit) {
        this.collections = collections;
        this.audit = audit;
        this.queue = new PurgeQueue(controlStore, store);
        this.pages = pages;
        this.sites = new SiteDirectory(store);
        this.known = new UrlIndex(store);
        this.index = new VersionIndex(store);
        this.redirects = new RedirectResolver(store);
    }

    /** Takes a URL as a person types it. */
    public PurgeSelection page(String typed) {
        String url = pages.canonical(typed);
        String host = PageUrls.hostOf(url);
        if (known.get(host, url).isEmpty() && index.latest(url).isEmpty() && !index.wasRedirectTarget(url)) {
            throw new NotFoundException("the crawl does not know " + url);
        }
        return new PurgeSelection(
                url,
                () -> Stream.of(Purge.newBuilder().setHost(host).addUrls(url).build()));
    }

    /** Takes a host as a person types it. */
    public PurgeSelection site(String typed) {
        String host = SiteQueries.hostOf(typed);
        if (sites.get(host).isEmpty() && !known.urlsOf(host).hasNext()) {
            throw new NotFoundException("the crawl has no site " + PrintableText.of(host, 260));
        }
        return new PurgeSelection(
                host,
                () -> Stream.of(
                        Purge.newBuilder().setHost(host).setWholeSite(true).build()));
    }

    /** The pages that a collection has or had, but for those that another one has or had too. It may have been removed. */
    public PurgeSelection collection(String name) {
        CollectionSet all = collections.latest();
        int id = all.find(name)
                .or(() -> all.findRemoved(name))
                .orElseGet(() -> all.require(name))
                .id();
        Predicate<KnownUrl> itsAlone = row -> Memberships.everOf(row).contains(id)
                && Memberships.everOf(row).stream()
                        .allMatch(other ->
                                other == id || (all.has(other) && all.get(other).isRemoved()));
        // Iterators, since a stream's flatMap would read a whole host at once.
        return new PurgeSelection(
                "collection " + name,
                () -> Streams.stream(Iterators.concat(
                                Iterators.transform(sites.all().iterator(), site -> partsOf(site.getHost(), itsAlone))))
                        .filter(part -> part.getUrlsCount() > 0));
    }

    private Iterator<Purge> partsOf(String host, Predicate<KnownUrl> test) {
        return Iterators.transform(
                Iterators.partition(known.urlsOf(host), URLS_PER_PART),
                urls -> Purge.newBuilder()
                        .setHost(host)
                        .addAllUrls(new TreeSet<>(Maps.filterValues(known.getAll(urls), test::test)
                                .keySet()))
                        .build());
    }

    /** Reads every visit of the pages, and changes nothing. */
    public PurgePreview preview(PurgeSelection selection) {
        Tally tally = new Tally();
        selection.parts().get().forEach(part -> {
            Purge resolved = redirects.resolve(part);
            urlsOf(resolved).forEachRemaining(tally::addPage);
            resolved.getUrlsList().stream()
                    .skip(part.getUrlsCount())
                    .limit(OTHER_URLS_SHOWN - tally.otherUrls.size())
                    .forEach(tally.otherUrls::add);
        });
        return new PurgePreview(tally.pages, tally.versions, tally.visits, tally.bytes, tally.otherUrls);
    }

    public Receipt request(Author author, PurgeSelection selection) {
        audit.record(author, "purge", selection.target(), "");
        long number = queue.addAll(selection.parts().get().iterator());
        if (number == 0) {
            throw new NotFoundException("there is no page to purge");
        }
        return new Receipt(number, "The purge has been recorded. The pages will disappear, and then their records.");
    }

    public Status status(long number) {
        RemovalProgress progress = queue.progress();
        if (number < 1
                || (number > progress.getErasedPurges() && queue.get(number).isEmpty())) {
            throw new NotFoundException("there is no purge " + number);
        }
        if (number <= progress.getFinishedPurges()) {
            return new Status(number, State.FINISHED, null, null);
        }
        return new Status(
                number,
                number <= progress.getErasedPurges() ? State.REWRITING : State.WAITING,
                Strings.emptyToNull(progress.getProblem()),
                Timestamps.orNull(progress.getProblemMs()));
    }

    private Iterator<String> urlsOf(Purge purge) {
        return purge.getWholeSite()
                ? known.urlsOf(purge.getHost())
                : purge.getUrlsList().iterator();
    }

    private final class Tally {
        final List<String> otherUrls = new ArrayList<>();
        long pages;
        long versions;
        long visits;
        long bytes;

        void addPage(String url) {
            pages++;
            index.visits(url, Long.MAX_VALUE).forEach(visit -> {
                visits++;
                versions += visit.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT ? 1 : 0;
                visit.getCapturesList()
                        .forEach(capture -> bytes += capture.getLocation().getLength());
            });
        }
    }
}
