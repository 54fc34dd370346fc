package dev.perennial.internal.parser;

import static dev.perennial.internal.parser.ParserFixture.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.archive.storage.WarcSettings;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParserStageTest extends WithParserFixture {
    private static final String URL = "http://a.test/";

    @Test
    void recordsComeBeforeLinksAndLinksBeforeObservations() {
        FetchResult result = fixture.html(page(URL), "<title>Home</title><a href=/x>x</a>");
        List<Topic<?>> order = new ArrayList<>();

        fixture.parser.handle(List.of(result), envelopes -> {
            assertThat(archiveBytes())
                    .isGreaterThan(result.getExchanges(0).getResponseMember().size());
            order.add(envelopes.get(0).topic());
        });

        assertThat(order).containsExactly(Topic.INBOX, Topic.OBSERVATIONS);
    }

    @Test
    void theObservationPointsAtTheRecord() throws IOException {
        FetchResult result = fixture.html(page(URL), "<title>Home</title><meta name=robots content=noindex>");

        Observation observation = fixture.handle(result).observation();

        assertThat(fixture.archive.read(observation.getCaptures(0).getLocation()))
                .isEqualTo(result.getExchanges(0).getResponseMember());
        assertThat(observation.getDocument().getTitle()).isEqualTo("Home");
        assertThat(observation.getDocument().getNoindex()).isTrue();
    }

    @Test
    void aRetriedBatchSendsItsLinksAgainButWritesNothingTwice() {
        FetchResult result = fixture.html(page(URL), "<a href=/x>x</a>");
        assertThatThrownBy(() -> fixture.parser.handle(List.of(result), envelopes -> {
                    throw new UnavailableException("the bus is down");
                }))
                .isInstanceOf(UnavailableException.class);
        long written = archiveBytes();

        assertThat(fixture.handle(result).urls()).containsExactly("http://a.test/x");
        assertThat(archiveBytes()).isEqualTo(written);
    }

    @Test
    void nothingIsSentWhileTheArchiveCannotBeWritten() {
        fixture.archive.close();

        assertThatThrownBy(() -> fixture.handle(fixture.html(page(URL), "<a href=/x>x</a>")))
                .isInstanceOf(UnavailableException.class);
        assertThat(fixture.sent).isEmpty();
    }

    @Test
    void everyResultGivesOneObservation() {
        FetchResult good = fixture.html(page(URL), "<p>fine");
        FetchResult.Builder damaged = fixture.html(page(URL + "damaged"), "<p>lost").toBuilder();
        damaged.getExchangesBuilder(0)
                .setResponseMember(damaged.getExchanges(0).getResponseMember().substring(0, 40));
        FetchResult timeout = FetchResult.newBuilder()
                .setPage(page(URL + "slow"))
                .setFetch(Fetch.newBuilder().setStatus(VisitStatus.VISIT_STATUS_TIMEOUT))
                .build();

        assertThat(fixture.handle(damaged.build(), timeout, good).observations())
                .extracting(
                        visit -> visit.getPage().getUrl(),
                        visit -> visit.getDocument().getContentDigest() != 0)
                .containsExactly(tuple(URL + "damaged", true), tuple(URL + "slow", false), tuple(URL, true));
    }

    @Test
    void whatIsNoRecordStaysOutOfTheArchive() {
        FetchResult.Builder bad = fixture.html(page(URL), "x").toBuilder();
        bad.getExchangesBuilder(0).setResponseMember(ByteString.copyFromUtf8("junk"));

        assertThatThrownBy(() -> fixture.handle(bad.build())).hasMessageContaining("not a gzip member");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aChangedPageIsComparedWithItsArchivedVersion() {
        Observation first =
                fixture.handle(fixture.html(page(URL), "<p>same<p>old")).observation();
        Observation second = fixture.handle(fixture.html(ParserFixture.after(first), "<p>same<p>new"))
                .observation();

        assertThat(first.getDocument().hasDelta()).isFalse();
        assertThat(second.getDocument().getDelta().getEditsList())
                .extracting(TextEdit::getBefore, TextEdit::getAfter)
                .containsExactly(tuple("old", "new"));
    }

    @Test
    void aNewContentCodingIsNoChangeAndCostsNoRead() throws IOException {
        Observation plain = fixture.handle(fixture.html(page(URL), "<p>same")).observation();
        HttpHeaders zipped = HttpHeaders.of("Content-Type", "text/html", "Content-Encoding", "gzip");

        Document document = fixture.handle(
                        fixture.result(ParserFixture.after(plain), zipped, gzip(ByteString.copyFromUtf8("<p>same"))))
                .observation()
                .getDocument();

        assertThat(document.getContentDigest()).isEqualTo(plain.getDocument().getContentDigest());
        assertThat(document.hasDelta()).isFalse();
    }

    @Test
    void aLastVersionThatIsGoneLeavesTheDigestToDecide() {
        PageState.Builder page = ParserFixture.after(
                fixture.handle(fixture.html(page(URL), "<p>old")).observation());
        page.getStoredBuilder().getLocationBuilder().setFile("deleted.warc.gz");

        Document document =
                fixture.handle(fixture.html(page, "<p>new")).observation().getDocument();

        assertThat(document.hasDelta()).isFalse();
        assertThat(document.getContentDigest()).isNotEqualTo(page.getContentDigest());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aZippedSitemapIsReadWithOneLayerOrTwo(int layers) throws IOException {
        ByteString body = gzip(ByteString.copyFromUtf8("<urlset><url><loc>http://a.test/p</loc></url></urlset>"));
        HttpHeaders headers = HttpHeaders.of("Content-Type", "application/x-gzip", "Content-Encoding", "gzip");

        fixture.handle(fixture.result(page(URL + "sitemap.xml.gz"), headers, layers == 2 ? gzip(body) : body));

        assertThat(fixture.urls()).containsExactly("http://a.test/p");
    }

    @Test
    void anUnknownContentCodingIsNone() {
        HttpHeaders headers = HttpHeaders.of("Content-Type", "text/html", "Content-Encoding", "none");

        fixture.handle(fixture.result(page(URL), headers, ByteString.copyFromUtf8("<a href=x>x</a>")));

        assertThat(fixture.urls()).containsExactly("http://a.test/x");
    }

    @Test
    void twoVersionsAtTheLimitsAndABombFitTheHeap() throws IOException {
        Observation first =
                fixture.handle(fixture.html(page(URL), "<p>a".repeat(4 << 20))).observation();
        Observation second = fixture.handle(fixture.html(ParserFixture.after(first), "<p>b".repeat(4 << 20)))
                .observation();
        assertThat(second.getDocument().getDelta().getTruncated()).isTrue();

        String lines = IntStream.range(0, 95_000)
                .mapToObj(i -> "<p>Пункт " + i + " of a very long page that is still within all the limits, just.")
                .collect(Collectors.joining());
        Observation large = fixture.handle(fixture.html(page(URL), lines)).observation();
        Observation edited = fixture.handle(
                        fixture.html(ParserFixture.after(large), lines.replace(" 500 of", " 500 in")))
                .observation();
        assertThat(edited.getDocument().getDelta().getEditsList()).hasSize(1);

        ByteString megabyte = gzip(ByteString.copyFromUtf8("я".repeat(1 << 19)));
        HttpHeaders zipped = HttpHeaders.of("Content-Type", "text/html", "Content-Encoding", "gzip");
        fixture.handle(fixture.result(
                ParserFixture.after(edited), zipped, ByteString.copyFrom(Collections.nCopies(4096, megabyte))));
        assertThat(fixture.observation().getDocument().getDelta().getTruncated())
                .isTrue();
    }

    @Test
    void theRoleFinishesAFileThatGrowsOldWhileIdle() {
        Settings settings = Settings.DEFAULTS.with(WarcSettings.AGE, "1h");
        AtomicReference<Instant> now = new AtomicReference<>(ParserFixture.START);
        try (MessageBus bus = new EmbeddedBus(new MemoryStore());
                RunningRole role = ParserRole.start(
                        bus,
                        new MemoryStore(),
                        new DirectoryArchiveStore(directory),
                        ArchiveConfig.from(settings),
                        CollectionSource.of(settings),
                        now::get)) {
            bus.sendAll(List.of(new MessageEnvelope<>(Topic.FETCH_RESULTS, "a.test", fixture.html(page(URL), "<p>x"))));
            await().atMost(Duration.ofSeconds(60)).until(() -> bus.lag(Topic.OBSERVATIONS) == 1);
            assertThat(directory).isDirectoryContaining("glob:**.open");

            now.set(ParserFixture.START.plus(Duration.ofHours(1)));

            await().atMost(Duration.ofSeconds(60))
                    .untilAsserted(() -> assertThat(directory).isDirectoryNotContaining("glob:**.open"));
            assertThat(role.stopped()).isNotDone();
        }
    }

    private long archiveBytes() {
        try (Stream<Path> files = Files.list(directory)) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ByteString gzip(ByteString bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            bytes.writeTo(out);
        }
        return ByteString.copyFrom(zipped.toByteArray());
    }
}
