package dev.perennial.internal.parser;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.VisitStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A parser over real WARC files, with the fetcher's records going in and everything it sends kept. */
final class ParserFixture implements MessageSender, AutoCloseable {
    static final Instant START = Instant.parse("2026-03-09T10:07:13Z");

    final List<MessageEnvelope<?>> sent = new ArrayList<>();
    final ArchiveWriter archive;
    final ParserStage parser;
    Instant now = START;
    private final WarcRecords records = new WarcRecords(new SplittableRandom(1));

    ParserFixture(Path directory, Settings settings) {
        archive = new DirectoryArchiveStore(directory).openWriter(ArchiveConfig.from(settings), () -> now);
        parser = new ParserStage(archive, CollectionSource.of(settings), () -> now);
    }

    static PageState.Builder page(String url) {
        return PageState.newBuilder().setUrl(url);
    }

    FetchResult html(PageState.Builder page, String html) {
        return result(page, HttpHeaders.of("Content-Type", "text/html; charset=utf-8"), ByteString.copyFromUtf8(html));
    }

    FetchResult result(PageState.Builder page, HttpHeaders headers, ByteString body) {
        HttpExchange http = new HttpExchange(
                page.getUrl(), "/", now.toEpochMilli(), "", HttpHeaders.NONE, HttpResponse.of(200, headers, body));
        return FetchResult.newBuilder()
                .setPage(page)
                .setFetch(Fetch.newBuilder()
                        .setTimeMs(now.toEpochMilli())
                        .setStatus(VisitStatus.VISIT_STATUS_CONTENT)
                        .setHttpStatus(200))
                .addExchanges(records.response(http, WarcRecords.digest(body)))
                .build();
    }

    /** The page as the estimator leaves it after a visit with content. */
    static PageState.Builder after(Observation visit) {
        Capture capture = visit.getCaptures(0);
        return visit.getPage().toBuilder()
                .setObservedMs(visit.getFetch().getTimeMs())
                .setContentDigest(visit.getDocument().getContentDigest())
                .setStored(StoredResponse.newBuilder()
                        .setLocation(capture.getLocation())
                        .setDateMs(capture.getDateMs()));
    }

    /** Forgets what was sent before. */
    ParserFixture handle(FetchResult... batch) {
        sent.clear();
        parser.handle(List.of(batch), this);
        return this;
    }

    List<Observation> observations() {
        return messages(Observation.class).toList();
    }

    Observation observation() {
        assertThat(observations()).hasSize(1);
        return observations().get(0);
    }

    List<Links> linkMessages() {
        return messages(SchedulerMessage.class).map(SchedulerMessage::getLinks).toList();
    }

    List<Link> links() {
        return linkMessages().stream()
                .flatMap(message -> message.getLinksList().stream())
                .toList();
    }

    List<String> urls() {
        return links().stream().map(Link::getUrl).toList();
    }

    Map<String, Long> refused() {
        Map<String, Long> refused = new HashMap<>();
        linkMessages().forEach(message -> refused.putAll(message.getRefusedMap()));
        return refused;
    }

    private <T> Stream<T> messages(Class<T> type) {
        return sent.stream()
                .map(MessageEnvelope::message)
                .filter(type::isInstance)
                .map(type::cast);
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        sent.addAll(envelopes);
    }

    @Override
    public void close() {
        archive.close();
    }
}
