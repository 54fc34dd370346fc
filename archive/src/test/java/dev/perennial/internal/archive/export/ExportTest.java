package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.UrlIndex;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each format, over several shards whose URLs include some that were visited and have no record. */
class ExportTest {
    private static final String SEED = "http://a.test/";
    private static final String FORBIDDEN_LATER = "http://a.test/forbidden-later";
    private static final String SLOW_AT_FIRST = "http://a.test/slow-at-first";
    private static final String MISSING = "http://a.test/missing";
    private static final String ELSEWHERE = "http://b.test/";
    private static final long FIRST_MS = 1_770_000_000_000L;
    private static final long SECOND_MS = FIRST_MS + 60_000;

    private final RowStore store = new MemoryStore();
    private final WarcRecords records = new WarcRecords(new SplittableRandom(1));
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @TempDir
    Path warcs;

    @TempDir
    Path scratch;

    @BeforeEach
    void crawl() {
        try (ArchiveWriter files = new DirectoryArchiveStore(warcs)
                .openWriter(ArchiveConfig.from(Settings.DEFAULTS), InstantSource.system())) {
            answer(files, page(SEED, 0).setRole(PageRole.PAGE_ROLE_SEED), FIRST_MS, 200);
            fail(page("http://a.test/forbidden", 0), FIRST_MS, VisitStatus.VISIT_STATUS_ROBOTS_DENIED);
            answer(files, page(FORBIDDEN_LATER, 1), FIRST_MS, 200);
            fail(revisited(FORBIDDEN_LATER, 1), SECOND_MS, VisitStatus.VISIT_STATUS_ROBOTS_DENIED);
            answer(files, page(MISSING, 1), FIRST_MS, 404);
            fail(page("http://a.test/alone-in-its-shard", 2), FIRST_MS, VisitStatus.VISIT_STATUS_ROBOTS_DENIED);
            fail(page(SLOW_AT_FIRST, 3), FIRST_MS, VisitStatus.VISIT_STATUS_TIMEOUT);
            answer(files, page(SLOW_AT_FIRST, 3).setGeneration(1).setDueMs(SECOND_MS), SECOND_MS, 200);
            answer(files, page(ELSEWHERE, 0), FIRST_MS, 200);
        }
    }

    @Test
    void cdxjHasALineForEachRecord() throws IOException {
        assertThat(CdxjExport.export(all(), new DirectoryArchiveStore(warcs), scratch, out))
                .isEqualTo(5);
        assertThat(urls(out.toString(UTF_8))).containsExactly(SEED, FORBIDDEN_LATER, MISSING, SLOW_AT_FIRST, ELSEWHERE);
    }

    @Test
    void jsonlHasThePagesThatShowedText() throws IOException {
        assertThat(TextExport.export(all(), reader(), TextFormat.TEXT, out)).isEqualTo(4);
        assertThat(urls(out.toString(UTF_8)))
                .containsExactlyInAnyOrder(SEED, FORBIDDEN_LATER, SLOW_AT_FIRST, ELSEWHERE);
    }

    @Test
    void jsonlOfOneSiteAtAMomentSkipsAPageThatHadOnlyFailedByThen() throws IOException {
        assertThat(TextExport.export(ofSite(FIRST_MS), reader(), TextFormat.TEXT, out))
                .isEqualTo(2);
        assertThat(urls(out.toString(UTF_8))).containsExactly(SEED, FORBIDDEN_LATER);
    }

    @Test
    void aWaczIndexesEachRecordAndListsThePagesThatItCanReplay() throws IOException {
        try (ZipFile wacz = wacz(all(), 5)) {
            assertThat(urls(text(wacz, "indexes/index.cdx.gz")))
                    .containsExactly(SEED, FORBIDDEN_LATER, MISSING, SLOW_AT_FIRST, ELSEWHERE);
            assertThat(urls(text(wacz, "pages/pages.jsonl"))).containsExactly(SEED);
            assertThat(urls(text(wacz, "pages/extraPages.jsonl")))
                    .containsExactlyInAnyOrder(FORBIDDEN_LATER, SLOW_AT_FIRST, ELSEWHERE);
        }
    }

    @Test
    void aWaczOfOneSiteHoldsItsRecordsAlone() throws IOException {
        try (ZipFile wacz = wacz(ofSite(SECOND_MS), 4)) {
            assertThat(text(wacz, "archive/site.warc.gz").lines().filter(line -> line.startsWith("WARC-Target-URI")))
                    .map(line -> line.substring(line.indexOf(' ') + 1))
                    .containsExactly(SEED, FORBIDDEN_LATER, MISSING, SLOW_AT_FIRST);
        }
    }

    private ExportSelection all() {
        return new ExportSelection(store, Optional.empty(), SECOND_MS, urls -> {});
    }

    private ExportSelection ofSite(long untilMs) {
        return new ExportSelection(store, Optional.of("a.test"), untilMs, urls -> {});
    }

    private ZipFile wacz(ExportSelection selection, long records) throws IOException {
        Path file = scratch.resolve("crawl.wacz");
        try (OutputStream zip = Files.newOutputStream(file)) {
            assertThat(WaczExport.export(selection, new DirectoryArchiveStore(warcs), scratch, zip, name -> {}))
                    .isEqualTo(records);
        }
        return new ZipFile(file.toFile());
    }

    private static String text(ZipFile zip, String name) throws IOException {
        InputStream stored = zip.getInputStream(zip.getEntry(name));
        try (InputStream in = name.endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** Of the JSON object on each line that has one. */
    private static List<String> urls(String lines) throws IOException {
        List<String> urls = new ArrayList<>();
        for (String line : lines.lines().toList()) {
            urls.addAll(new ObjectMapper()
                    .readTree(line.substring(line.indexOf('{')))
                    .findValuesAsText("url"));
        }
        return urls;
    }

    private PageState.Builder page(String url, int shard) {
        ByteString known = KnownUrl.newBuilder().setShelf(shard).build().toByteString();
        store.write(List.of(new StoreWrite.Put(UrlIndex.keyOf(PageUrls.hostOf(url), url), known, 1)));
        return PageState.newBuilder().setUrl(url).setShelf(shard);
    }

    private PageState.Builder revisited(String url, int shard) {
        return page(url, shard).setGeneration(1).setObservedMs(FIRST_MS).setDueMs(SECOND_MS);
    }

    private void answer(ArchiveWriter files, PageState.Builder page, long timeMs, int status) {
        ByteString html = ByteString.copyFromUtf8("<p>Some text");
        HttpResponse response = HttpResponse.of(status, HttpHeaders.of("Content-Type", "text/html"), html);
        Exchange exchange = records.response(
                new HttpExchange(page.getUrl(), "/", timeMs, "", HttpHeaders.NONE, response), WarcRecords.digest(html));
        RecordLocation location = files.append(List.of(exchange)).get(0);
        Visit.Builder visit = visit(
                        timeMs, status == 200 ? VisitStatus.VISIT_STATUS_CONTENT : VisitStatus.VISIT_STATUS_GONE)
                .addCaptures(exchange.getCapture().toBuilder().setLocation(location));
        record(
                page,
                status == 200 ? visit.setContent(StoredResponse.newBuilder().setLocation(location)) : visit);
    }

    private void fail(PageState.Builder page, long timeMs, VisitStatus status) {
        record(page, visit(timeMs, status));
    }

    private static Visit.Builder visit(long timeMs, VisitStatus status) {
        return Visit.newBuilder().setFetch(Fetch.newBuilder().setTimeMs(timeMs).setStatus(status));
    }

    private void record(PageState.Builder page, Visit.Builder visit) {
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(page)
                .setFetch(visit.getFetch())
                .build();
        new VersionIndex(store).record(List.of(new VersionIndex.Entry(page.build(), visit.build(), latest)));
    }

    private VersionReader reader() {
        return new VersionReader(new DirectoryArchiveStore(warcs), ContentConfig.from(Settings.DEFAULTS));
    }
}
