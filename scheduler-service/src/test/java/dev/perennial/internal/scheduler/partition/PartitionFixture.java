package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.scheduler.CountingStore;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One partition in virtual time, whose tasks are answered as the other three services would answer them. */
final class PartitionFixture {
    static final long START = 1_800_000_000_000L;

    record Request(String url, long start, long end) {}

    private record Arrival(long time, long order, SchedulerMessage message) {}

    final CountingStore store = new CountingStore();
    final List<Request> requests = new ArrayList<>();
    final List<FetchTask> tasks = new ArrayList<>();
    final List<ChangeEvent> events = new ArrayList<>();
    final List<DeadLetter> deadLetters = new ArrayList<>();
    Settings settings;
    long capture;
    PartitionLimits limits = new PartitionLimits(1_000, 100, 1_000, 1 << 20);
    FetchPrice price = FetchPrice.DEFAULT;
    double share = Double.POSITIVE_INFINITY;
    DiscoverySplit split = DiscoverySplit.EVEN;
    long now = START;
    Function<String, Long> download = host -> 10L;
    Function<String, String> address = host -> "";
    Predicate<FetchTask> lost = task -> false;
    Predicate<String> changes = url -> false;
    Function<String, HostTrouble> trouble = url -> null;
    Function<RobotsJob, RobotsResult.Builder> robots =
            job -> RobotsResult.newBuilder().setRules(RobotsRules.getDefaultInstance());
    Consumer<Outcome.Builder> answered = outcome -> {};
    boolean outcomesHeld;
    boolean singleProcess = true;

    private final PriorityQueue<Arrival> arrivals =
            new PriorityQueue<>(Comparator.comparingLong(Arrival::time).thenComparingLong(Arrival::order));
    private final List<SchedulerMessage> held = new ArrayList<>();
    private PartitionScheduler partition;
    private RevisitPolicy policy;
    private long offset;
    private long order;

    PartitionFixture(Settings settings) {
        this(settings, 0);
    }

    /** For the capture of this id, or for a crawl if it is 0. */
    PartitionFixture(Settings settings, long capture) {
        this.capture = capture;
        this.settings = settings;
        reopen(false);
    }

    void reopen(boolean oldFetchersDead) {
        if (oldFetchersDead) {
            arrivals.clear();
        }
        policy = new RevisitPolicy(RevisitConfig.from(settings));
        SchedulerConfig config = SchedulerConfig.from(settings);
        partition = PartitionScheduler.open(
                store,
                envelopes -> envelopes.forEach(envelope -> sent(envelope.message())),
                capture == 0 ? config : config.forCapture(capture),
                CollectionSource.of(settings),
                new PartitionPlacement(0, 1, singleProcess, oldFetchersDead),
                () -> Instant.ofEpochMilli(now));
    }

    PartitionScheduler partition() {
        return partition;
    }

    void stop() {
        partition.stop(limits);
    }

    static Link.Builder seed(String url) {
        return link(url).setRole(PageRole.PAGE_ROLE_SEED);
    }

    static Link.Builder link(String url) {
        return Link.newBuilder().setUrl(url);
    }

    void offer(Link.Builder link) {
        offer(Stream.of(link));
    }

    void offer(Stream<Link.Builder> links) {
        links.collect(Collectors.groupingBy(
                        link -> PageUrls.hostOf(link.getUrl()), LinkedHashMap::new, Collectors.toList()))
                .forEach((host, some) -> {
                    Links.Builder message = Links.newBuilder().setHost(host);
                    some.forEach(message::addLinks);
                    send(SchedulerMessage.newBuilder().setLinks(message).build());
                });
    }

    /** Seeds {@code /0} up to {@code /pages - 1} with a fixed interval. */
    void offerPages(String host, int pages, Duration interval) {
        offer(IntStream.range(0, pages)
                .mapToObj(i -> seed("http://" + host + "/" + i).setFixedIntervalMs(interval.toMillis())));
    }

    void send(MessageEnvelope<SchedulerMessage> envelope) {
        send(envelope.message());
    }

    void send(SchedulerMessage message) {
        arrive(now, message);
    }

    void releaseHeldOutcomes() {
        outcomesHeld = false;
        held.forEach(this::send);
    }

    List<SchedulerMessage> heldOutcomes() {
        return held;
    }

    void run(Duration duration) {
        long end = now + duration.toMillis();
        for (int stepsAtOnce = 0; ; ) {
            List<MessageDelivery<SchedulerMessage>> deliveries = new ArrayList<>();
            while (!arrivals.isEmpty() && arrivals.peek().time() <= now && deliveries.size() < 500) {
                deliveries.add(
                        new MessageDelivery<>(0, offset++, arrivals.poll().message()));
            }
            partition.step(deliveries, new StepInputs(price, share, limits, split, 0));
            long next = Math.min(
                    nextStep(duration),
                    arrivals.isEmpty() ? end : arrivals.peek().time());
            if (now >= end && next > now) {
                return;
            }
            stepsAtOnce = next > now ? 0 : stepsAtOnce + 1;
            assertThat(stepsAtOnce).as("steps without time passing").isLessThan(10_000);
            if (now >= end && arrivals.isEmpty()) {
                return;
            }
            now = Math.max(now, Math.min(next, end));
        }
    }

    /** Passes over most of the reports of an idle partition, so that years take no time. */
    private long nextStep(Duration run) {
        long next = partition.nextStep(limits);
        if (next - now < 3_000) {
            return next;
        }
        PartitionStatus status = new StatusRows(store.rows).all().get(0);
        long work = status.getNextWorkMs() == 0 ? Long.MAX_VALUE : status.getNextWorkMs();
        return status.getLeases() > 0 ? next : Math.max(next, Math.min(work, now + run.toMillis() / 100));
    }

    List<Long> visitsTo(String url) {
        return requests.stream()
                .filter(request -> request.url().equals(url))
                .map(Request::start)
                .toList();
    }

    List<Request> pageRequests(String host) {
        return requests.stream()
                .filter(request -> PageUrls.hostOf(request.url()).equals(host)
                        && !request.url().endsWith("/robots.txt"))
                .toList();
    }

    PartitionStatus status() {
        run(Duration.ofMillis(250));
        return new StatusRows(store.rows).all().get(0);
    }

    SiteStatus site(String host) {
        run(Duration.ofMillis(2_100));
        return new SiteDirectory(store.rows).get(host).orElseThrow();
    }

    private void sent(Object message) {
        if (message instanceof FetchTask task) {
            tasks.add(task);
            if (!lost.test(task)) {
                fetch(task);
            }
        } else if (message instanceof ChangeEvent event) {
            events.add(event);
        } else if (message instanceof DeadLetter letter) {
            deadLetters.add(letter);
        } else {
            send((SchedulerMessage) message);
        }
    }

    private void fetch(FetchTask task) {
        SiteReleased.Builder release = SiteReleased.newBuilder()
                .setHost(task.getHost())
                .setLeaseId(task.getLeaseId())
                .setAddress(address.apply(task.getHost()));
        for (RobotsJob job : task.getRobotsJobsList()) {
            request(task, job.getUrl(), release);
            release.addRobots(robots.apply(job).setJob(job));
        }
        for (PageState page : task.getPagesList()) {
            long time = request(task, page.getUrl(), release);
            HostTrouble failure = trouble.apply(page.getUrl());
            answer(task, page, time, failure != null, release.getFinishedMs());
            release.setPagesDone(release.getPagesDone() + 1);
            if (failure != null) {
                release.setTrouble(failure);
                break;
            }
        }
        arrive(
                release.getFinishedMs(),
                SchedulerMessage.newBuilder().setReleased(release).build());
    }

    private long request(FetchTask task, String url, SiteReleased.Builder release) {
        long start = release.getRequests() == 0 ? now : release.getFinishedMs() + task.getDelayMs();
        long took = download.apply(task.getHost());
        requests.add(new Request(url, start, start + took));
        release.setFinishedMs(start + took)
                .setRequests(release.getRequests() + 1)
                .setBusyMs(release.getBusyMs() + took);
        return start;
    }

    private void answer(FetchTask task, PageState page, long time, boolean throttled, long end) {
        SiteModel site = task.getSite().getModel();
        Outcome.Builder outcome = Outcome.newBuilder();
        PageState after;
        if (throttled) {
            outcome.setStatus(VisitStatus.VISIT_STATUS_THROTTLED);
            after = policy.failed(page, false, time);
        } else {
            boolean first = page.getObservedMs() == 0;
            boolean changed = first || changes.test(page.getUrl());
            RevisitPolicy.Observed observed = policy.observe(page, LiveVisit.of(time, changed), site);
            observed.evidence().ifPresent(outcome::setEvidence);
            after = observed.page();
            outcome.setStatus(changed ? VisitStatus.VISIT_STATUS_CONTENT : VisitStatus.VISIT_STATUS_NOT_MODIFIED);
            if (changed) {
                outcome.getEventBuilder()
                        .setUrl(page.getUrl())
                        .setTimeMs(time)
                        .setKind(first ? ChangeKind.CHANGE_KIND_NEW : ChangeKind.CHANGE_KIND_CHANGED);
            }
        }
        outcome.setPage(policy.plan(after, site, price, end));
        answered.accept(outcome);
        Fetch fetch = Fetch.newBuilder()
                .setTimeMs(time)
                .setStatus(outcome.getStatus())
                .build();
        new VersionIndex(store.rows)
                .record(List.of(new VersionIndex.Entry(
                        page,
                        Visit.newBuilder().setFetch(fetch).build(),
                        LatestVisit.newBuilder()
                                .setPage(outcome.getPage())
                                .setFetch(fetch)
                                .build())));
        SchedulerMessage message =
                SchedulerMessage.newBuilder().setOutcome(outcome).build();
        if (outcomesHeld) {
            held.add(message);
        } else {
            arrive(end + 5, message);
        }
    }

    private void arrive(long time, SchedulerMessage message) {
        arrivals.add(new Arrival(time, order++, message));
    }
}
