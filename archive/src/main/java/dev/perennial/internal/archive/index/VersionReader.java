package dev.perennial.internal.archive.index;

import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.RecordRemovedException;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.ArticleReader;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.Visit;
import java.io.IOException;
import java.util.Optional;

/** Reads what the visits of the version index point at. */
public final class VersionReader {
    private final ArchiveStore archive;
    private final DocumentParser documentParser;
    private final ArticleReader articles;

    public VersionReader(ArchiveStore archive, ContentConfig content) {
        this.archive = archive;
        articles = new ArticleReader(content.extractors());
        // Selectors decide what counts as a change, and should hide no text from a reader.
        documentParser = new DocumentParser(content.withoutSelectors(), Optional.empty());
    }

    /** The response that holds what the page showed at a visit that has content. */
    public HttpResponse response(Visit visit) {
        RecordLocation location = visit.getContent().getLocation();
        try {
            return WarcRecords.read(archive.read(location));
        } catch (RecordRemovedException e) {
            throw new NotFoundException("the version of "
                    + Timestamps.text(visit.getFetch().getTimeMs()) + " was removed from the archive");
        } catch (IOException e) {
            throw archive.unreadable(location.getFile(), e);
        }
    }

    /** See {@link ArchiveStore#locate}. */
    public Optional<RecordLocation> locate(RecordLocation location) {
        return location.getFile().isEmpty() ? Optional.empty() : archive.locate(location);
    }

    public ParsedDocument document(String url, Visit visit, HttpResponse response) {
        return documentParser.read(
                WebUrl.parse(targetOf(url, visit)).orElseThrow(),
                response.headers()::all,
                response.decoded().bytes());
    }

    /** Empty if the response is of a kind that has no text. */
    public Optional<ArticleReader.Result> article(String url, Visit visit, HttpResponse response, TextFormat format) {
        return articles.read(
                WebUrl.parse(targetOf(url, visit)).orElseThrow(),
                response.headers()::all,
                response.decoded().bytes(),
                format);
    }

    /** The URL that the content came from, which redirects within the origin may have changed. */
    public static String targetOf(String url, Visit visit) {
        String target = visit.getContent().getTargetUrl();
        return target.isEmpty() ? url : target;
    }
}
