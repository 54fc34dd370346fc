package dev.perennial.internal.admin.preview;

import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.text.TextDeltas;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.noise.ChangeJudge;
import dev.perennial.internal.policy.noise.ChangeJudgement;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Compares and judges the versions of one page in turn, as the parser and the estimator do. It learns noise from these
 * versions alone, while the crawl also has the page's other visits and the site's other pages.
 */
public final class VersionReplay {
    /** So long that the judge never counts on a second fetch, which a replay cannot make. */
    private static final Duration MIN_INTERVAL = Duration.ofDays(36_500);

    private static final int MAX_BLOCKS = 3;

    /** A version against the one before. It was {@code reported} if the crawl gave an event, for any collection. */
    public record Change(
            Instant time, boolean reported, boolean wouldReport, List<String> added, List<String> removed) {}

    private final DocumentParser parser;
    private final ChangeJudge judge = new ChangeJudge(MIN_INTERVAL);
    private final PageState.Builder page = PageState.newBuilder();
    private Optional<ParsedDocument> previous = Optional.empty();

    VersionReplay(ContentConfig content) {
        parser = new DocumentParser(content, Optional.empty());
    }

    /** Takes the versions oldest first. Empty for the first. */
    Optional<Change> next(VersionQueries.Version version, HttpResponse response) {
        Visit visit = version.visit();
        Optional<ParsedDocument> current = textOf(version, response);
        Document.Builder document = Document.newBuilder()
                .setContentDigest(WarcRecords.digest(response.decoded().bytes())
                        .asReadOnlyByteBuffer()
                        .getLong());
        if (previous.isPresent() && current.isPresent()) {
            document.setDelta(TextDeltas.between(previous.get(), current.get(), List.of()));
        }
        ChangeJudgement judgement = judge.judge(Observation.newBuilder()
                .setPage(page)
                .setFetch(visit.getFetch().toBuilder().setStatus(VisitStatus.VISIT_STATUS_CONTENT))
                .setDocument(document)
                .build());
        boolean first = !page.hasStored();
        page.setStored(visit.getContent())
                .setContentDigest(document.getContentDigest())
                .setObservedMs(visit.getFetch().getTimeMs())
                .setNoise(judgement.noise());
        previous = current;
        return first
                ? Optional.empty()
                : Optional.of(new Change(
                        version.time(),
                        visit.getChange() != ChangeKind.CHANGE_KIND_UNSPECIFIED,
                        // A page that comes back is reported whatever it holds.
                        judgement.changed() || visit.getChange() == ChangeKind.CHANGE_KIND_NEW,
                        judgement.added().stream().limit(MAX_BLOCKS).toList(),
                        judgement.removed().stream().limit(MAX_BLOCKS).toList()));
    }

    /** Empty for a version that is compared by digest. */
    private Optional<ParsedDocument> textOf(VersionQueries.Version version, HttpResponse response) {
        WebUrl url = WebUrl.parse(VersionReader.targetOf(version.url(), version.visit()))
                .orElseThrow();
        try {
            return Optional.of(parser.read(
                            url, response.headers()::all, response.decoded().bytes()))
                    .filter(document -> document.hasText() && !document.truncated());
        } catch (PluginException e) {
            return Optional.empty();
        }
    }
}
