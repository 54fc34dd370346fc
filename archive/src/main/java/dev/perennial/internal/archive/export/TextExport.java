package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.ArticleReader;
import dev.perennial.internal.content.article.Article;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.Visit;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The text of every page as it was at a moment, as JSON Lines, for feeding a search index. */
public final class TextExport {
    private static final Set<PageRole> DOCUMENT_ROLES = EnumSet.of(PageRole.PAGE_ROLE_PAGE, PageRole.PAGE_ROLE_SEED);

    private record Line(
            String url,
            @Nullable String finalUrl,
            Instant time,
            String title,
            @Nullable String language,
            @Nullable String author,
            @Nullable String published,
            @Nullable String modified,
            String mediaType,
            String digest,
            boolean noindex,
            String text) {}

    private TextExport() {}

    /** Returns the number of pages. */
    public static long export(ExportSelection selection, VersionReader reader, TextFormat format, OutputStream out)
            throws IOException {
        Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        AtomicLong count = new AtomicLong();
        selection.forEachUrl(false, url -> {
            Optional<Line> line = selection
                    .index()
                    .versionAt(url, selection.untilMs())
                    .filter(version -> version.hasContent()
                            && !selection.isSetAside(url)
                            && isDocument(selection.index(), url, version))
                    .flatMap(version -> lineOf(url, version, reader, format));
            if (line.isPresent()) {
                writer.append(JsonOutput.write(line.get())).append('\n');
                count.incrementAndGet();
            }
        });
        writer.flush();
        return count.get();
    }

    /** Style sheets, scripts, sitemaps and feeds have text too, but nobody wants to find it. */
    private static boolean isDocument(VersionIndex index, String url, Visit version) {
        return WaczExport.isHtml(version)
                || index.latest(url)
                        .filter(latest ->
                                DOCUMENT_ROLES.contains(latest.getPage().getRole()))
                        .isPresent();
    }

    private static Optional<Line> lineOf(String url, Visit version, VersionReader reader, TextFormat format) {
        HttpResponse response;
        Optional<ArticleReader.Result> read;
        try {
            response = reader.response(version);
            read = reader.article(url, version, response, format);
        } catch (PluginException | NotFoundException loggedOrJustRemoved) {
            return Optional.empty();
        }
        if (read.isEmpty()) {
            return Optional.empty();
        }
        Article article = read.get().article();
        String target = VersionReader.targetOf(url, version);
        return Optional.of(new Line(
                url,
                target.equals(url) ? null : target,
                Instant.ofEpochMilli(version.getFetch().getTimeMs()),
                article.title(),
                article.language(),
                article.author(),
                article.published(),
                article.modified(),
                response.mediaType(),
                WarcRecords.digestText(version.getContent().getPayloadDigest()),
                read.get().noindex(),
                article.text()));
    }
}
