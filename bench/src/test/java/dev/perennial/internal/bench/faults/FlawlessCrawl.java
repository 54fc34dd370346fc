package dev.perennial.internal.bench.faults;

import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.simulator.web.RequestLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The evidence of a small crawl without a flaw, which tests may alter. Its page has two versions, each confirmed once.
 */
final class FlawlessCrawl {
    private static final String URL = "http://a/";

    final List<RequestLog.Entry> requests = new ArrayList<>();
    final List<Long> thaws = new ArrayList<>();
    final Set<String> announced = new HashSet<>();
    final List<PageState> schedules = new ArrayList<>();
    final Totals.Builder totals = Totals.newBuilder()
            .setNewEvents(1)
            .setChangedEvents(1)
            .putVisits("content", 2)
            .putVisits("not_modified", 2);
    final List<ChangeEvent> changes = new ArrayList<>();
    final List<DeadLetter> letters = new ArrayList<>();
    final Map<RecordLocation, ArchiveRecords.Entry> records = new HashMap<>();
    final List<String> damage = new ArrayList<>();
    final Set<String> exits = new HashSet<>();
    final PartitionStatus.Builder status =
            PartitionStatus.newBuilder().setInFlight(8).setInFlightLimit(8);
    long backlog = 3;
    private final List<Visit> visits = new ArrayList<>();

    FlawlessCrawl() {
        request("/robots.txt", 0);
        visit(2_000, 2_000);
        visit(4_000, 2_000);
        visit(6_000, 6_000);
        visit(8_000, 6_000);
        publish("first", ChangeKind.CHANGE_KIND_NEW, 2_000);
        publish("second", ChangeKind.CHANGE_KIND_CHANGED, 6_000);
        // A repeat is allowed.
        changes.add(changes.get(1));
        schedules.add(
                PageState.newBuilder().setUrl(URL).setStored(stored(6_000)).build());
    }

    RunEvidence evidence() {
        return new RunEvidence(
                new RunEvidence.Web(
                        requests,
                        request -> "http://a" + request.path(),
                        Duration.ofSeconds(1),
                        thaws,
                        Set.of(URL),
                        announced,
                        nanos(7_000)),
                new RunEvidence.State(schedules, List.of(totals.build()), Map.of(URL, visits)),
                new RunEvidence.Topics(changes, letters),
                new ArchiveRecords(records, damage),
                new RunEvidence.Health(exits, List.of(status.build()), backlog));
    }

    void request(String path, long ms) {
        requests.add(entry(0, path, ms));
    }

    void publish(String id, ChangeKind kind, long ms) {
        changes.add(ChangeEvent.newBuilder()
                .setId(id)
                .setUrl(URL)
                .setKind(kind)
                .setTimeMs(ms)
                .setArchived(at(ms))
                .build());
    }

    /** A request that takes 100 ms. */
    static RequestLog.Entry entry(int site, String path, long ms) {
        return new RequestLog.Entry(site, "a", path, nanos(ms), nanos(ms + 100), ms, false, 200, OptionalLong.empty());
    }

    static long nanos(long ms) {
        return ms * 1_000_000;
    }

    static RecordLocation at(long ms) {
        return RecordLocation.newBuilder().setFile("a.warc.gz").setOffset(ms).build();
    }

    private void visit(long ms, long versionMs) {
        boolean fresh = ms == versionMs;
        request("/", ms);
        records.put(
                at(ms),
                new ArchiveRecords.Entry("id" + ms, URL, ms, "digest" + versionMs, fresh ? "" : "id" + versionMs));
        visits.add(Visit.newBuilder()
                .setFetch(Fetch.newBuilder()
                        .setTimeMs(ms)
                        .setStatus(fresh ? VisitStatus.VISIT_STATUS_CONTENT : VisitStatus.VISIT_STATUS_NOT_MODIFIED))
                .addCaptures(Capture.newBuilder().setUrl(URL).setDateMs(ms).setLocation(at(ms)))
                .setContent(stored(versionMs))
                .build());
    }

    private static StoredResponse stored(long ms) {
        return StoredResponse.newBuilder().setDateMs(ms).setLocation(at(ms)).build();
    }
}
