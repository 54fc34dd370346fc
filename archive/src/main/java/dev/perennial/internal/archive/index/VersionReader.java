package dev.perennial.internal.archive.index;

import dev.perennial.internal.archive.storage.DirectoryWriter;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.Visit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads what the visits of the version index point at. */
public final class VersionReader {
    private final Path directory;
    // Without the crawl's selectors, which decide what counts as a change and should hide no text from a reader.
    private final DocumentParser documentParser = DocumentParser.withoutSelectors();

    public VersionReader(Path directory) {
        this.directory = directory;
    }

    /** The response that holds what the page showed at a visit that has content. */
    public HttpResponse response(Visit visit) {
        RecordLocation location = visit.getContent().getLocation();
        try {
            return WarcRecords.read(DirectoryWriter.read(directory, location));
        } catch (IOException e) {
            throw unreadable(location.getFile(), e);
        }
    }

    public ParsedDocument document(String url, Visit visit, HttpResponse response) {
        return documentParser.read(
                WebUrl.parse(targetOf(url, visit)).orElseThrow(),
                response.headers()::all,
                response.decoded().bytes());
    }

    public Path directory() {
        return directory;
    }

    public UnavailableException unreadable(String file, IOException cause) {
        Path path = directory.resolve(file);
        return new UnavailableException(
                "cannot read the archive file " + path + ": "
                        + (Files.exists(path) ? cause.getMessage() : "it does not exist"),
                cause);
    }

    /** The URL that the content came from, which redirects within the origin may have changed. */
    public static String targetOf(String url, Visit visit) {
        String target = visit.getContent().getTargetUrl();
        return target.isEmpty() ? url : target;
    }
}
