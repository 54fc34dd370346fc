package dev.perennial.internal.admin.export;

import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.archive.export.CdxjExport;
import dev.perennial.internal.archive.export.ExportSelection;
import dev.perennial.internal.archive.export.ScratchDirectory;
import dev.perennial.internal.archive.export.TextExport;
import dev.perennial.internal.archive.export.WaczExport;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.store.RowStore;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** Exports the archive, or one site of it, as it was at a time. */
public final class ArchiveExporter {
    /** The site is as a person types it. Only JSON Lines have a format of text. */
    public record Request(ExportFormat format, TextFormat text, Optional<String> site, Instant until) {}

    /** Is told how far an export has come. */
    public interface Listener {
        void urlsRead(long count);

        void packing(String fileName);
    }

    private final RowStore store;
    private final ArchiveStore archive;
    private final VersionReader reader;
    private final CollectionSelection collection;

    public ArchiveExporter(RowStore store, ArchiveStore archive, VersionReader reader, CollectionSelection collection) {
        this.collection = collection;
        this.store = store;
        this.archive = archive;
        this.reader = reader;
    }

    /** Returns the number of records, or of pages for JSON Lines. The file is replaced only once it is whole. */
    public long toFile(Request request, Path file, Listener listener) throws IOException {
        ExportSelection selection = select(request, listener);
        try (ScratchDirectory scratch = ScratchDirectory.beside("--output", file)) {
            return scratch.fill(file, out -> write(request, selection, scratch.directory(), out, listener));
        }
    }

    /** The same to a stream, which is left open. */
    public long toStream(Request request, OutputStream out, Listener listener) throws IOException {
        ExportSelection selection = select(request, listener);
        try (ScratchDirectory scratch = ScratchDirectory.temporary()) {
            return write(request, selection, scratch.directory(), out, listener);
        }
    }

    private ExportSelection select(Request request, Listener listener) {
        Optional<String> host = request.site().map(SiteQueries::hostOf);
        if (host.isPresent() && new ArchivedUrls(store).ofSite(host.get()).noneMatch(collection.urlsIn(store))) {
            throw new NotFoundException("no page of " + host.get() + " is archived");
        }
        return new ExportSelection(
                store,
                host,
                collection.name().map(name -> new ExportSelection.Part(name, collection.urlsIn(store))),
                request.until().toEpochMilli(),
                listener::urlsRead);
    }

    private long write(Request request, ExportSelection selection, Path scratch, OutputStream out, Listener listener)
            throws IOException {
        return switch (request.format()) {
            case WACZ -> WaczExport.export(selection, archive, scratch, out, listener::packing);
            case CDXJ -> CdxjExport.export(selection, archive, scratch, out);
            case JSONL -> TextExport.export(selection, reader, request.text(), out);
        };
    }
}
