package dev.perennial.internal.parser;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.text.HiccupSigns;
import dev.perennial.internal.content.text.TextDeltas;
import dev.perennial.internal.content.watch.WatchCondition;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.ProbeUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Hiccup;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.TextDelta;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a new version and, only if its bytes differ from the last one's, reads that again from the archive to compare. */
final class VersionComparer {
    private static final Logger LOG = LoggerFactory.getLogger(VersionComparer.class);

    /**
     * Each version is present if it was read.
     *
     * @param pluginFailure why a plug-in could not read the new version, for people
     */
    record Compared(
            Document document,
            Optional<ParsedDocument> current,
            Optional<ParsedDocument> previous,
            Optional<String> pluginFailure) {}

    private final ArchiveWriter archive;
    private final DocumentParser documentParser;
    private final List<WatchCondition> conditions;
    private final boolean sketching;

    VersionComparer(
            ArchiveWriter archive, DocumentParser documentParser, List<WatchCondition> conditions, boolean sketching) {
        this.conditions = conditions;
        this.sketching = sketching;
        this.archive = archive;
        this.documentParser = documentParser;
    }

    /** Hands the new version to {@code reader} if it can be read. One that cannot is compared by digest. */
    Compared compare(FetchResult result, WebUrl url, boolean scored, Consumer<ParsedDocument> reader) {
        if (result.getExchangesCount() == 0) {
            throw new IllegalArgumentException("the fetch result has content but no record");
        }
        PageState page = result.getPage();
        Exchange exchange = result.getExchanges(result.getExchangesCount() - 1);
        Document.Builder document = Document.newBuilder()
                .setContentDigest(firstBytes(exchange.getCapture().getPayloadDigest()));
        ParsedDocument current;
        try {
            current = readNew(exchange, url, page, scored, document);
        } catch (PluginException e) {
            return new Compared(
                    document.build(), Optional.empty(), Optional.empty(), Optional.ofNullable(e.getMessage()));
        } catch (IOException | RuntimeException | StackOverflowError e) {
            LOG.warn("Cannot read {}, so it is compared by digest: {}", url, PrintableText.of(e.toString(), 200));
            return new Compared(document.build(), Optional.empty(), Optional.empty(), Optional.empty());
        }
        reader.accept(current);
        document.setTitle(current.title()).setNoindex(current.noindex());
        if (sketching && current.hasText()) {
            document.addAllSketch(MinHashSketch.ofText(current.text()).hashes());
        }
        Optional<ParsedDocument> previous = Optional.empty();
        if (current.hasText() && page.hasStored() && document.getContentDigest() != page.getContentDigest()) {
            if (current.truncated()) {
                document.setDelta(TextDelta.newBuilder().setTruncated(true));
            } else {
                previous = stored(page, url);
                previous.filter(last -> last.hasText() && !last.truncated())
                        .ifPresent(last -> document.setDelta(TextDeltas.between(last, current, conditions)));
                previous.ifPresent(last -> document.setHiccup(hiccupOf(result, url, last, current)));
            }
        } else if (page.hasStored()
                && result.getFetch().getPayloadBytes() == 0
                && document.getContentDigest() != page.getContentDigest()) {
            document.setHiccup(Hiccup.HICCUP_EMPTY);
        }
        return new Compared(document.build(), Optional.of(current), previous, Optional.empty());
    }

    private Hiccup hiccupOf(FetchResult result, WebUrl url, ParsedDocument last, ParsedDocument current) {
        boolean redirected = !result.getFetch()
                .getFinalUrl()
                .equals(result.getPage().getStored().getTargetUrl());
        Hiccup hiccup = HiccupSigns.of(last, current, redirected);
        if (hiccup == Hiccup.HICCUP_NONE
                || hiccup == Hiccup.HICCUP_ERROR_PAGE
                || result.getProbeMember().isEmpty()) {
            return hiccup;
        }
        try {
            HttpResponse probe = WarcRecords.read(result.getProbeMember());
            WebUrl probeUrl = ProbeUrls.beside(result.getPage());
            ParsedDocument answer = documentParser.read(
                    probeUrl, probe.headers()::all, probe.decoded().bytes());
            return HiccupSigns.isSameAnswer(current, url, answer, probeUrl) ? Hiccup.HICCUP_NOT_FOUND_PAGE : hiccup;
        } catch (IOException | PluginException unreadable) {
            return hiccup;
        }
    }

    private ParsedDocument readNew(
            Exchange exchange, WebUrl url, PageState page, boolean scored, Document.Builder document)
            throws IOException {
        HttpResponse response = WarcRecords.read(exchange.getResponseMember());
        ByteString body = response.decoded().bytes();
        // A body that does not decode at all keeps the digest of its payload.
        if (ContentCodings.isCoded(response.contentEncoding()) && !body.isEmpty()) {
            document.setContentDigest(firstBytes(WarcRecords.digest(body)));
        }
        // The text of a first version is needed only when a second comes, and is then read from the archive.
        return sketching || scored || page.hasStored()
                ? documentParser.read(url, page.getRole(), response.headers()::all, body)
                : documentParser.readWithoutText(url, page.getRole(), response.headers()::all, body);
    }

    /** The page's last version, read from the archive. */
    Optional<ParsedDocument> stored(PageState page, WebUrl url) {
        try {
            HttpResponse response =
                    WarcRecords.read(archive.read(page.getStored().getLocation()));
            return Optional.of(documentParser.read(
                    url,
                    page.getRole(),
                    response.headers()::all,
                    response.decoded().bytes()));
        } catch (UnavailableException e) {
            throw e;
        } catch (PluginException logged) {
            return Optional.empty();
        } catch (IOException | RuntimeException | StackOverflowError e) {
            LOG.warn(
                    "Cannot read the last version of {}, so it is compared by digest: {}",
                    url,
                    PrintableText.of(e.toString(), 200));
            return Optional.empty();
        }
    }

    private static long firstBytes(ByteString digest) {
        return digest.size() < Long.BYTES ? 0 : digest.asReadOnlyByteBuffer().getLong();
    }
}
