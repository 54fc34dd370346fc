package dev.perennial.internal.bench.faults;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The five guarantees of docs/internals/architecture.md, as checks of what a run left behind. */
enum GuaranteeCheck {
    POLITE {
        @Override
        void check(RunEvidence evidence, List<String> violations) {
            violations.addAll(PolitenessCheck.of(evidence.web()).violations());
        }
    },

    NOTHING_LOST {
        @Override
        void check(RunEvidence evidence, List<String> violations) {
            RunEvidence.Web web = evidence.web();
            Multiset<String> scheduled = scheduled(evidence);
            for (String url : Sets.union(
                    Sets.union(web.permanentPages(), web.announced()),
                    evidence.state().visits().keySet())) {
                if (!scheduled.contains(url)) {
                    violations.add(url + " has no next visit");
                }
            }
            Set<String> revisited = web.requests().stream()
                    .filter(request -> request.startNanos() - web.faultsEndedNanos() > 0)
                    .map(web.urlOf())
                    .collect(Collectors.toSet());
            Sets.difference(web.permanentPages(), revisited)
                    .forEach(url -> violations.add(url + " was not visited after the last fault"));
            evidence.topics().deadLetters().forEach(letter -> violations.add("a dead letter: " + letter.getReason()));
            List<ChangeEvent> events = evidence.topics().distinctChanges();
            if (events.size() < evidence.state().eventsCounted()) {
                violations.add(eventCounts(evidence));
            }
            Set<Version> announced = events.stream()
                    .map(event -> new Version(event.getUrl(), event.getTimeMs()))
                    .collect(Collectors.toSet());
            Sets.difference(acceptedVersions(evidence.state()), announced)
                    .forEach(version -> violations.add(version + " has no event"));
        }
    },

    NOTHING_DOUBLED {
        @Override
        void check(RunEvidence evidence, List<String> violations) {
            scheduled(evidence).forEachEntry((url, count) -> {
                if (count > 1) {
                    violations.add(url + " has " + count + " schedules");
                }
            });
            List<ChangeEvent> events = evidence.topics().distinctChanges();
            Sets.difference(Set.copyOf(evidence.topics().changes()), Set.copyOf(events))
                    .forEach(event -> violations.add("two different events have the id " + event.getId()));
            if (events.size() > evidence.state().eventsCounted()) {
                violations.add(eventCounts(evidence));
            }
            // On this web no version comes back, and a page appears and goes at most once.
            Set<String> seen = new HashSet<>();
            for (ChangeEvent event : events) {
                ArchiveRecords.Entry record = evidence.archive().records().get(event.getArchived());
                boolean sameVersion = record != null && !seen.add(event.getUrl() + " " + record.payloadDigest());
                boolean sameKind = event.getKind() != ChangeKind.CHANGE_KIND_CHANGED
                        && !seen.add(event.getUrl() + " " + event.getKind());
                if (sameVersion || sameKind) {
                    violations.add(event.getUrl() + " has a second event for one change: " + event.getId());
                }
            }
            long accepted = evidence.state().totals().stream()
                    .flatMap(totals -> totals.getVisitsMap().entrySet().stream())
                    .filter(visits -> ANSWERED.contains(visits.getKey()))
                    .mapToLong(Map.Entry::getValue)
                    .sum();
            if (accepted > evidence.web().requests().size()) {
                violations.add(accepted + " answers were counted for "
                        + evidence.web().requests().size() + " requests");
            }
        }
    },

    NO_DANGLING_ARCHIVE {
        @Override
        void check(RunEvidence evidence, List<String> violations) {
            Map<RecordLocation, ArchiveRecords.Entry> records =
                    evidence.archive().records();
            violations.addAll(evidence.archive().damage());
            pointers(evidence).forEach(pointer -> {
                ArchiveRecords.Entry record = records.get(pointer.location());
                if (record == null || !new Version(record.url(), record.dateMs()).equals(pointer.version())) {
                    violations.add(pointer.holder() + " points at no record of " + pointer.version());
                }
            });
            Set<String> responses = records.values().stream()
                    .filter(record -> record.refersTo().isEmpty())
                    .map(ArchiveRecords.Entry::id)
                    .collect(Collectors.toSet());
            records.values().stream()
                    .filter(record -> !record.refersTo().isEmpty() && !responses.contains(record.refersTo()))
                    .forEach(record -> violations.add("the revisit record " + record.id() + " has no original"));
        }
    },

    BOUNDED {
        @Override
        void check(RunEvidence evidence, List<String> violations) {
            RunEvidence.Health health = evidence.health();
            violations.addAll(health.badExits());
            for (PartitionStatus status : health.statuses()) {
                if (status.getInFlight() > status.getInFlightLimit()) {
                    violations.add(
                            "partition " + status.getPartition() + " had " + status.getInFlight() + " pages in flight");
                }
            }
            // A page has one visit under way, but a lost lease and a redelivery can each leave a copy.
            long pages = evidence.state().schedules().size();
            if (health.backlog() > 3 * pages) {
                violations.add(health.backlog() + " messages waited for " + pages + " pages");
            }
        }
    };

    private static final Set<String> ANSWERED = Set.of("content", "identical", "not_modified", "gone");

    private record Version(String url, long timeMs) {
        @Override
        public String toString() {
            return url + " at " + Instant.ofEpochMilli(timeMs);
        }
    }

    private record Pointer(String holder, Version version, RecordLocation location) {
        static Pointer to(String holder, String url, StoredResponse response) {
            return new Pointer(holder, new Version(url, response.getDateMs()), response.getLocation());
        }
    }

    abstract void check(RunEvidence evidence, List<String> violations);

    List<String> violations(RunEvidence evidence) {
        List<String> violations = new ArrayList<>();
        check(evidence, violations);
        return violations;
    }

    private static Multiset<String> scheduled(RunEvidence evidence) {
        return HashMultiset.create(
                evidence.state().schedules().stream().map(PageState::getUrl).toList());
    }

    private static String eventCounts(RunEvidence evidence) {
        return evidence.state().eventsCounted() + " events were counted and "
                + evidence.topics().distinctChanges().size() + " published";
    }

    /**
     * The index also holds visits whose outcome came too late. A version was surely accepted if the page's schedule
     * holds it, or a later visit found it unchanged. Sitemaps have no events.
     */
    private static Set<Version> acceptedVersions(RunEvidence.State state) {
        Set<Version> versions = new HashSet<>();
        for (PageState page : state.schedules()) {
            if (page.hasStored() && page.getRole() != PageRole.PAGE_ROLE_SITEMAP) {
                versions.add(new Version(page.getUrl(), page.getStored().getDateMs()));
                state.visits().getOrDefault(page.getUrl(), List.of()).stream()
                        .filter(visit ->
                                visit.hasContent() && visit.getFetch().getStatus() != VisitStatus.VISIT_STATUS_CONTENT)
                        .forEach(visit -> versions.add(
                                new Version(page.getUrl(), visit.getContent().getDateMs())));
            }
        }
        return versions;
    }

    private static List<Pointer> pointers(RunEvidence evidence) {
        List<Pointer> pointers = new ArrayList<>();
        for (ChangeEvent event : evidence.topics().changes()) {
            pointers.add(new Pointer("an event", new Version(event.getUrl(), event.getTimeMs()), event.getArchived()));
        }
        for (PageState page : evidence.state().schedules()) {
            if (page.hasStored()) {
                pointers.add(Pointer.to("a schedule", page.getUrl(), page.getStored()));
            }
        }
        evidence.state()
                .visits()
                .forEach((url, visits) -> visits.forEach(visit -> {
                    for (Capture capture : visit.getCapturesList()) {
                        pointers.add(new Pointer(
                                "an index row",
                                new Version(capture.getUrl(), capture.getDateMs()),
                                capture.getLocation()));
                    }
                    if (visit.hasContent()) {
                        pointers.add(Pointer.to("an index row", url, visit.getContent()));
                    }
                }));
        return pointers;
    }
}
