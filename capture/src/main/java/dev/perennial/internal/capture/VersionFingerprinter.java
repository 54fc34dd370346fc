package dev.perennial.internal.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.capture.ShingleSimilarity;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageVersion;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads what a capture's visits stored, and compares versions. */
final class VersionFingerprinter {
    private static final Logger LOG = LoggerFactory.getLogger(VersionFingerprinter.class);

    private final VersionReader archive;
    private final DocumentParser documentParser;
    private final UrlCanonicalizer canonicalizer;
    private final CaptureOptions.Comparison comparison;

    VersionFingerprinter(
            VersionReader archive, CaptureCollectionConfig collection, CaptureOptions.Comparison comparison) {
        this.archive = archive;
        this.comparison = comparison;
        documentParser = new DocumentParser(
                collection.content(), collection.order().order().topic());
        canonicalizer = new UrlCanonicalizer(collection.urls());
    }

    /** Hands the document to {@code reader}, unless it shows nothing or is the very version of the target's visit. */
    VisitResult resultOf(CaptureTarget target, LatestVisit visit, Consumer<ParsedDocument> reader) {
        Fetch fetch = visit.getFetch();
        PageVersion version = switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT, VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED ->
                target.visitedVersion()
                        .filter(shown ->
                                shown.getStored().equals(visit.getPage().getStored()))
                        .orElseGet(() -> fingerprint(target, visit.getPage(), reader));
            default -> null;
        };
        String detail =
                fetch.getRedirectUrl().isEmpty() ? fetch.getDetail() : "it redirects to " + fetch.getRedirectUrl();
        return new VisitResult(fetch.getTimeMs(), fetch.getStatus(), detail, version);
    }

    /** Unchanged, changed, or changed in its links. */
    SiteTreeNode.State compare(CaptureTarget target, PageVersion before, PageVersion after) {
        boolean same = before.getDigest() == after.getDigest()
                || (before.getText() != 0
                        && after.getText() != 0
                        && switch (comparison) {
                            case BYTES -> false;
                            case TEXT -> before.getText() == after.getText() && before.getLinks() == after.getLinks();
                            case SHINGLES ->
                                before.getText() == after.getText()
                                        || ShingleSimilarity.alike(textOf(target, before), textOf(target, after));
                        });
        if (same) {
            return SiteTreeNode.State.STATE_UNCHANGED;
        }
        return before.getLinks() == after.getLinks()
                ? SiteTreeNode.State.STATE_CHANGED
                : SiteTreeNode.State.STATE_LINKS_CHANGED;
    }

    /** The canonical URL that a version came from, which a redirect may have made another than its page's. */
    String sourceOf(CaptureTarget target, PageVersion version) {
        return WebUrl.parse(version.getStored().getTargetUrl())
                .map(url -> canonicalizer.canonical(url).toString())
                .orElse(target.url());
    }

    private PageVersion fingerprint(CaptureTarget target, PageState page, Consumer<ParsedDocument> reader) {
        PageVersion.Builder version =
                PageVersion.newBuilder().setStored(page.getStored()).setDigest(page.getContentDigest());
        read(target, page.getStored()).ifPresent(document -> {
            version.setText(
                            document.hasText() && !document.truncated()
                                    ? hash(document.blocks().stream().map(TextBlock::text))
                                    : 0)
                    .setLinks(hash(document.links().stream()
                            .map(link -> canonicalizer.canonical(link.url()).toString())
                            .sorted()
                            .distinct()));
            reader.accept(document);
        });
        return version.build();
    }

    private List<String> textOf(CaptureTarget target, PageVersion version) {
        return read(target, version.getStored()).map(ParsedDocument::text).orElse(List.of());
    }

    /** Empty for a document that cannot be read, which is then compared by digest as the parser does it. */
    private Optional<ParsedDocument> read(CaptureTarget target, StoredResponse stored) {
        Visit visit = Visit.newBuilder().setContent(stored).build();
        HttpResponse response;
        try {
            response = archive.response(visit);
        } catch (NotFoundException removed) {
            return Optional.empty();
        }
        try {
            return Optional.of(documentParser.read(
                    WebUrl.parse(VersionReader.targetOf(target.url(), visit)).orElseThrow(),
                    target.link.getRole(),
                    response.headers()::all,
                    response.decoded().bytes()));
        } catch (RuntimeException | StackOverflowError e) {
            LOG.debug("Cannot read {}", target.url(), e);
            return Optional.empty();
        }
    }

    private static long hash(Stream<String> texts) {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        texts.forEach(text -> hasher.putString(text, UTF_8).putInt(text.length()));
        return hasher.hash().asLong() | 1;
    }
}
