package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.StatusRows;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Watches the web's requests and the bus's messages, and checks the five guarantees by name. */
final class GuaranteeChecker {
    static final class Violation extends AssertionError {
        private static final long serialVersionUID = 1L;

        Violation(String guarantee, String detail) {
            super(guarantee + ": " + detail);
        }
    }

    private record Visit(String url, long generation) {}

    private record InFlightPage(Visit visit, String host, long leaseId, int index, int partition, long until) {}

    private record AddressUse(long start, long end, Object fetcher) {}

    private final Map<String, AddressUse> lastUse = new HashMap<>();
    private final Set<Object> crashed = new HashSet<>();
    private final DurableWorld world;
    private final Map<String, Long> busyUntil = new HashMap<>();
    private final Map<String, List<Long>> requestTimes = new HashMap<>();
    private final Map<String, ChangeEvent> eventsById = new LinkedHashMap<>();
    private final Map<String, Long> generations = new HashMap<>();
    private final Set<Visit> answered = new HashSet<>();
    private final List<InFlightPage> inFlight = new ArrayList<>();

    GuaranteeChecker(DurableWorld world) {
        this.world = world;
    }

    /** {@code fetcher} is the process that makes the request. */
    void requested(WebUrl url, long millis, Object fetcher) {
        long now = world.virtualClock.now();
        // Crawl-delay is binding once robots.txt has been read, which any request for a page implies.
        long delay = url.host().equals(TinyWeb.SLOW_HOST) && !url.path().equals("/robots.txt")
                ? TinyWeb.CRAWL_DELAY_MS
                : DurableWorld.DELAY_MS;
        long gap = now - busyUntil.getOrDefault(url.host(), 0L);
        require(
                gap >= delay,
                "Polite",
                () -> url + " was requested " + gap + " ms after the end of the request before");
        require(
                !url.path().equals("/private") && TinyWeb.HOSTS.contains(url.host()),
                "Polite",
                () -> url + " must not be requested");
        busyUntil.put(url.host(), now + millis);
        checkAddress(url, new AddressUse(now, now + millis, fetcher));
        requestTimes
                .computeIfAbsent(url.toString(), unused -> new ArrayList<>())
                .add(now);
    }

    /** A fetcher that starts knows nothing of the requests of the one that it replaces. */
    void fetcherCrashed(Object fetcher) {
        crashed.add(fetcher);
    }

    private void checkAddress(WebUrl url, AddressUse use) {
        AddressUse last = lastUse.put(TinyWeb.addressOf(url.host()), use);
        require(
                last == null
                        || crashed.contains(last.fetcher())
                        || crashed.contains(use.fetcher())
                        || (use.start() >= last.end() && use.start() - last.start() >= DurableWorld.IP_DELAY_MS),
                "Polite to an address",
                () -> url + " was requested at " + use + ", after " + last);
    }

    void sent(MessageEnvelope<?> envelope) {
        if (envelope.message() instanceof FetchTask task) {
            leased(task);
        } else if (envelope.message() instanceof Observation observation) {
            observation.getCapturesList().forEach(capture -> requireArchived(capture.getLocation()));
        } else if (envelope.message() instanceof ChangeEvent event) {
            requireArchived(event.getArchived());
            ChangeEvent first = eventsById.putIfAbsent(event.getId(), event);
            require(
                    first == null || first.equals(event),
                    "Nothing doubled",
                    () -> "two different events have the id " + event.getId());
        } else if (envelope.message() instanceof DeadLetter letter) {
            throw new Violation("Nothing lost", "a dead letter: " + letter.getReason());
        } else if (envelope.message() instanceof SchedulerMessage message) {
            answered.add(visitOf(message.getOutcome().getPage()));
            inFlight.removeIf(page -> page.host().equals(message.getReleased().getHost())
                    && page.leaseId() == message.getReleased().getLeaseId()
                    && message.getReleased().getPagesDone() <= page.index());
        }
    }

    long lastGenerationOf(String url) {
        return generations.getOrDefault(url, 0L);
    }

    /** Whether every page's last event shows its last version. */
    boolean isCurrent() {
        return world.web.pages().stream().allMatch(this::isCurrent);
    }

    boolean isRevisited(String url, long since) {
        return requestTimes.getOrDefault(url, List.of()).stream().anyMatch(time -> time >= since);
    }

    /** To be called when the faults have long stopped and nothing has changed since {@code recoveredAt}. */
    void checkAfterRecovery(long recoveredAt) {
        for (String url : world.web.pages()) {
            checkEvents(url);
            checkBacklinks(url);
            List<Long> visits = requestTimes.getOrDefault(url, List.of()).stream()
                    .filter(time -> time >= recoveredAt)
                    .toList();
            require(!visits.isEmpty(), "Nothing lost", () -> url + " has no next visit");
            for (int i = 1; i < visits.size(); i++) {
                long gap = visits.get(i) - visits.get(i - 1);
                require(
                        gap >= DurableWorld.MIN_INTERVAL_MS - DurableWorld.SKEW_MS,
                        "Nothing doubled",
                        () -> url + " was visited twice in " + gap + " ms");
            }
            new VersionIndex(world.store)
                    .visits(url, Long.MAX_VALUE / 2)
                    .forEach(visit ->
                            visit.getCapturesList().forEach(capture -> requireArchived(capture.getLocation())));
        }
        List<Totals> totals = new StatusRows(world.store)
                .all().stream().map(PartitionStatus::getTotals).toList();
        long pages = totals.stream().mapToLong(Totals::getPages).sum();
        // Each host also has its forbidden page.
        long expected = (long) world.web.pages().size() + TinyWeb.HOSTS.size();
        require(
                pages == expected,
                pages < expected ? "Nothing lost" : "Nothing doubled",
                () -> pages + " pages are scheduled, not " + expected);
        if (world.edited.exists()) {
            checkEditedCollection(expected);
        }
        require(
                totals.stream().anyMatch(some -> some.containsRefused(RefusalReason.OUT_OF_SCOPE.label())),
                "Nothing lost",
                () -> "the link out of scope has no recorded reason");
        long events = totals.stream()
                .mapToLong(some -> some.getNewEvents() + some.getChangedEvents())
                .sum();
        require(
                events == eventsById.size(),
                events > eventsById.size() ? "Nothing lost" : "Nothing doubled",
                () -> events + " events were counted and " + eventsById.size() + " published");
        for (int partition = 0; partition < DurableWorld.PARTITIONS; partition++) {
            int sites = RecoveredState.from(CheckpointLog.open(world.store, partition))
                    .sites()
                    .size();
            require(
                    sites <= Math.max(world.limits.sites(), world.limits.leases()),
                    "Bounded",
                    () -> sites + " sites are in memory");
        }
    }

    /** Its last version has the same scope as "default". */
    private void checkEditedCollection(long expectedPages) {
        for (String url : world.web.pages()) {
            require(
                    eventsById.values().stream()
                            .anyMatch(event -> event.getUrl().equals(url)
                                    && event.getCollectionsList().contains(EditedCollection.NAME)
                                    && event.getTitle().equals(world.web.wordOf(url, TinyWeb.CHANGES_END))),
                    "Nothing lost",
                    () -> url + " has no event for its last version in the edited collection, only "
                            + eventsById.values().stream()
                                    .filter(event -> event.getUrl().equals(url))
                                    .map(event -> event.getKind() + " " + event.getTitle() + event.getCollectionsList())
                                    .toList());
        }
        long pages = new CollectionRows(world.store)
                .statuses(EditedCollection.ID).stream()
                        .mapToLong(status -> status.getTotals().getPages())
                        .sum();
        require(
                pages == expectedPages,
                pages < expectedPages ? "Nothing lost" : "Nothing doubled",
                () -> "the edited collection has " + pages + " pages, not " + expectedPages);
    }

    private void leased(FetchTask task) {
        int partition = MessageEnvelope.toOwnerOf(task.getHost(), SchedulerMessage.getDefaultInstance())
                .partition(DurableWorld.PARTITIONS);

        for (PageState page : task.getPagesList()) {
            if (page.hasStored()) {
                // The fetcher's revisit record will refer to it.
                requireArchived(page.getStored().getLocation());
            }
            generations.merge(page.getUrl(), page.getGeneration(), Math::max);
            inFlight.add(new InFlightPage(
                    visitOf(page),
                    task.getHost(),
                    task.getLeaseId(),
                    task.getPagesList().indexOf(page),
                    partition,
                    task.getDeadlineMs() - DurableWorld.SKEW_MS));
        }
        inFlight.removeIf(page -> answered.contains(page.visit()) || page.until() <= world.virtualClock.now());
        long pages =
                inFlight.stream().filter(page -> page.partition() == partition).count();
        require(
                pages <= world.limits.pagesInFlight(),
                "Bounded",
                () -> pages + " pages of one partition are in flight");
    }

    private List<ChangeEvent> eventsOf(String url) {
        return eventsById.values().stream()
                .filter(event ->
                        event.getUrl().equals(url) && Memberships.namesOf(event).contains(CrawlCollection.DEFAULT_NAME))
                .sorted(Comparator.comparing(ChangeEvent::getTitle))
                .toList();
    }

    private boolean isCurrent(String url) {
        return eventsOf(url).stream()
                .anyMatch(event -> event.getTitle().equals(world.web.wordOf(url, TinyWeb.CHANGES_END)));
    }

    /** Versions are named in alphabetical order, and each event must take up where the one before left off. */
    private void checkEvents(String url) {
        List<ChangeEvent> events = eventsOf(url);
        for (int i = 1; i < events.size(); i++) {
            String before = events.get(i - 1).getTitle();
            ChangeEvent event = events.get(i);
            require(
                    !event.getTitle().equals(before) && event.getKind() == ChangeKind.CHANGE_KIND_CHANGED,
                    "Nothing doubled",
                    () -> url + " has two events for one change, at " + before);
        }
        require(isCurrent(url), "Nothing lost", () -> url + " has no event for its last version");
        require(
                events.get(0).getKind() == ChangeKind.CHANGE_KIND_NEW,
                "Nothing lost",
                () -> url + " was never announced as new");
        for (int i = 1; i < events.size(); i++) {
            String before = events.get(i - 1).getTitle();
            require(
                    String.join(" ", events.get(i).getRemovedList()).contains(before),
                    "Nothing lost",
                    () -> url + " lacks the event after " + before);
        }
    }

    /** One page links to each but the first of a host. */
    private void checkBacklinks(String url) {
        long counted = new UrlIndex(world.store)
                .get(PageUrls.hostOf(url), url)
                .orElseThrow()
                .getStanding()
                .getBacklinks();
        long expected = world.settings.get(OrderSettings.ORDER).countsLinks() && !url.endsWith("/") ? 1 : 0;
        require(
                counted == expected,
                counted < expected ? "Nothing lost" : "Nothing doubled",
                () -> url + " has " + counted + " backlinks");
    }

    private void requireArchived(RecordLocation location) {
        require(
                world.archive.containsKey(location),
                "No dangling archive",
                () -> "nothing durable lies at " + location);
    }

    private static Visit visitOf(PageState page) {
        return new Visit(page.getUrl(), page.getGeneration());
    }

    private static void require(boolean holds, String guarantee, Supplier<String> detail) {
        if (!holds) {
            throw new Violation(guarantee, detail.get());
        }
    }
}
