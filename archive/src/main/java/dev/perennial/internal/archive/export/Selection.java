package dev.perennial.internal.archive.export;

import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * The part of the archive to export.
 *
 * @param untilMs later visits are left out, which also keeps the export consistent while a crawl is writing
 * @param progress is told the number of URLs read so far
 */
public record Selection(Store store, Optional<String> site, long untilMs, LongConsumer progress) implements Packing {
    interface UrlAction {
        void accept(String url) throws IOException;
    }

    @Override
    public String title() {
        return site.orElse("Perennial crawl");
    }

    @Override
    public boolean isWholeArchive() {
        return site.isEmpty();
    }

    @Override
    public boolean isSeed(String url) {
        return index().latest(url)
                .filter(latest -> latest.getPage().getRole() == PageRole.PAGE_ROLE_SEED)
                .isPresent();
    }

    @Override
    public void forEach(Packer packer) throws IOException {
        forEachUrl(url -> packer.pack(url, index().visits(url, untilMs).iterator()));
    }

    VersionIndex index() {
        return new VersionIndex(store);
    }

    void forEachUrl(UrlAction action) throws IOException {
        AtomicLong done = new AtomicLong();
        Consumer<String> counting = url -> {
            try {
                action.accept(url);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            progress.accept(done.incrementAndGet());
        };
        ArchivedUrls urls = new ArchivedUrls(store);
        try {
            site.ifPresentOrElse(host -> urls.ofSite(host).forEach(counting), () -> urls.forEach(counting));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
