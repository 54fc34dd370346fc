package dev.perennial.internal.bench.faults;

import static dev.perennial.internal.bench.faults.GuaranteeCheck.BOUNDED;
import static dev.perennial.internal.bench.faults.GuaranteeCheck.NOTHING_DOUBLED;
import static dev.perennial.internal.bench.faults.GuaranteeCheck.NOTHING_LOST;
import static dev.perennial.internal.bench.faults.GuaranteeCheck.NO_DANGLING_ARCHIVE;
import static dev.perennial.internal.bench.faults.GuaranteeCheck.POLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.simulator.web.RequestLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each check passes a flawless crawl, and fails when one piece of its evidence is altered. */
class GuaranteeCheckTest {
    @ParameterizedTest
    @EnumSource
    void aFlawlessCrawlPasses(GuaranteeCheck guarantee) {
        assertThat(guarantee.violations(new FlawlessCrawl().evidence())).isEmpty();
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource
    void alteredEvidenceFails(GuaranteeCheck guarantee, String message, Consumer<FlawlessCrawl> alteration) {
        FlawlessCrawl crawl = new FlawlessCrawl();
        alteration.accept(crawl);
        assertThat(guarantee.violations(crawl.evidence())).anyMatch(violation -> violation.contains(message));
    }

    static Stream<Arguments> alteredEvidenceFails() {
        return Stream.of(
                flaw(POLITE, "began 999 ms after", crawl -> crawl.request("/", 9_099)),
                flaw(POLITE, "began -50 ms after", crawl -> crawl.request("/", 8_050)),
                flaw(POLITE, "is forbidden", crawl -> crawl.request("/private/staff-0.html", 20_000)),
                flaw(POLITE, "before robots.txt", crawl -> crawl.requests.remove(0)),
                flaw(NOTHING_LOST, "/ has no next visit", crawl -> crawl.schedules.clear()),
                flaw(NOTHING_LOST, "story has no next visit", crawl -> crawl.announced.add("http://a/story")),
                flaw(NOTHING_LOST, "not visited after", crawl -> crawl.requests.remove(4)),
                flaw(NOTHING_LOST, "dead letter", crawl -> crawl.letters.add(DeadLetter.getDefaultInstance())),
                flaw(NOTHING_LOST, "3 events were counted and 2", crawl -> crawl.totals.setGoneEvents(1)),
                flaw(NOTHING_LOST, "02Z has no event", crawl -> crawl.changes.remove(0)),
                flaw(
                        NOTHING_LOST,
                        "06Z has no event",
                        crawl -> crawl.changes.subList(1, 3).clear()),
                flaw(NOTHING_DOUBLED, "2 schedules", crawl -> crawl.schedules.add(crawl.schedules.get(0))),
                flaw(
                        NOTHING_DOUBLED,
                        "different events",
                        crawl -> crawl.publish("second", ChangeKind.CHANGE_KIND_CHANGED, 8_000)),
                flaw(
                        NOTHING_DOUBLED,
                        "second event",
                        crawl -> crawl.publish("third", ChangeKind.CHANGE_KIND_CHANGED, 8_000)),
                flaw(
                        NOTHING_DOUBLED,
                        "second event",
                        crawl -> crawl.publish("third", ChangeKind.CHANGE_KIND_NEW, 9_000)),
                flaw(NOTHING_DOUBLED, "1 events were counted and 2", crawl -> crawl.totals.setChangedEvents(0)),
                flaw(NOTHING_DOUBLED, "6 answers", crawl -> crawl.totals.putVisits("content", 4)),
                flaw(NO_DANGLING_ARCHIVE, "an event points", crawl -> crawl.records.remove(FlawlessCrawl.at(2_000))),
                flaw(NO_DANGLING_ARCHIVE, "has no original", crawl -> crawl.records.remove(FlawlessCrawl.at(2_000))),
                flaw(
                        NO_DANGLING_ARCHIVE,
                        "an index row points",
                        crawl -> crawl.records.remove(FlawlessCrawl.at(4_000))),
                flaw(
                        NO_DANGLING_ARCHIVE,
                        "a schedule points",
                        crawl ->
                                crawl.records.put(FlawlessCrawl.at(6_000), crawl.records.get(FlawlessCrawl.at(2_000)))),
                flaw(NO_DANGLING_ARCHIVE, "torn", crawl -> crawl.damage.add("torn")),
                flaw(BOUNDED, "status 3", crawl -> crawl.exits.add("parser-1 ended with status 3")),
                flaw(BOUNDED, "9 pages in flight", crawl -> crawl.status.setInFlight(9)),
                flaw(BOUNDED, "4 messages waited", crawl -> crawl.backlog = 4));
    }

    private static Arguments flaw(GuaranteeCheck guarantee, String message, Consumer<FlawlessCrawl> alteration) {
        return arguments(guarantee, message, alteration);
    }

    @Test
    void aThawExemptsOneRequestToASite() {
        FlawlessCrawl crawl = new FlawlessCrawl();
        crawl.thaws.add(FlawlessCrawl.nanos(8_400));
        crawl.request("/", 8_500);
        crawl.request("/", 9_200);
        assertThat(PolitenessCheck.of(crawl.evidence().web())).isEqualTo(new PolitenessCheck(List.of(), 1));
        crawl.request("/", 9_900);
        assertThat(POLITE.violations(crawl.evidence())).hasSize(1);
    }

    @Test
    void aTakeoverLastsUntilTheSlowestSiteIsRequestedAgain() {
        List<RequestLog.Entry> requests = new ArrayList<>();
        // A lease of the dead scheduler still runs at 12 s. The gap caused by a later fault does not count.
        LongStream.of(9_000, 12_000, 41_000, 42_000, 99_000)
                .forEach(ms -> requests.add(FlawlessCrawl.entry(0, "/", ms)));
        LongStream.of(11_000, 22_000, 30_000).forEach(ms -> requests.add(FlawlessCrawl.entry(1, "/", ms)));
        assertThat(TakeoverTimer.of(requests, FlawlessCrawl.nanos(10_000))).isEqualTo(Duration.ofSeconds(31));
    }

    @Test
    void aTornRecordIsDamageAndNotARecord(@TempDir Path directory) throws IOException {
        HttpExchange http = new HttpExchange(
                "http://a/",
                "/",
                2_000,
                "",
                HttpHeaders.NONE,
                HttpResponse.of(200, HttpHeaders.NONE, ByteString.EMPTY));
        ByteString member = new WarcRecords(new SplittableRandom(1))
                .response(http, WarcRecords.digest(ByteString.EMPTY))
                .getResponseMember();
        Files.write(directory.resolve("a.warc.gz"), member.concat(member).toByteArray());
        Files.write(
                directory.resolve("b.warc.gz"),
                member.substring(0, member.size() - 20).toByteArray());
        ArchiveRecords archiveRecords = ArchiveRecords.read(directory);
        RecordLocation.Builder place =
                RecordLocation.newBuilder().setFile("a.warc.gz").setLength(member.size());
        assertThat(archiveRecords.records())
                .containsOnlyKeys(place.build(), place.setOffset(member.size()).build());
        assertThat(archiveRecords.damage()).singleElement().asString().startsWith("b.warc.gz");
    }
}
