package dev.perennial.internal.capture;

import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The course of one capture. It reads robots.txt and the sitemaps, makes a plan, and then keeps a few requests ahead of
 * the fetcher: enough to keep the polite pace, and few enough for pages found on the way to take their place.
 */
final class SiteCapture {
    private static final int MOST_AHEAD = 128;
    private static final double AHEAD_SECONDS = 1;
    /** While the order can still change, no more than this share of the pages is committed to. */
    private static final int AHEAD_SHARE = 10;

    private static final int MOST_OPEN_UNPLANNED = 32;
    private static final long LONGEST_POLL_MS = 200;

    private final CaptureOptions options;
    private final CrawlStateReader crawl;
    private final SchedulerClient schedulers;
    private final CrawlHistory history;
    private final VersionFingerprinter reader;
    private final CaptureFrontier frontier;
    private final Deque<CaptureRequest> preparations = new ArrayDeque<>();
    private final Deque<CaptureRequest> queuedOffsite = new ArrayDeque<>();
    private final List<CaptureTarget> unplanned = new ArrayList<>();
    private final Set<String> openedOrigins = new HashSet<>();
    private final Set<CaptureRequest> openPreparations = new HashSet<>();
    private final Set<CaptureRequest> openPlanned = new HashSet<>();
    private final Set<CaptureRequest> openOffsite = new HashSet<>();
    private @Nullable CapturePlan plan;
    private @Nullable String failure;
    private long crawlDelayMs;
    private int visited;
    private int revisited;

    SiteCapture(
            CaptureOptions options, CrawlStateReader crawl, SchedulerClient schedulers, VersionFingerprinter reader) {
        this.options = options;
        this.crawl = crawl;
        this.schedulers = schedulers;
        history = new CrawlHistory(crawl, options.url());
        this.reader = reader;
        CaptureCollectionConfig collection = crawl.collection();
        frontier = new CaptureFrontier(
                collection.urls(), collection.scope(), collection.order().maxPages());
        frontier.offer(WebUrl.parse(options.url()).orElseThrow(), options.start().toBuilder());
    }

    CaptureFrontier frontier() {
        return frontier;
    }

    CrawlHistory history() {
        return history;
    }

    /** How long replies may lie unread without slowing the capture: a small part of a slot. */
    Duration pollInterval(Duration least) {
        long slotMs = plan == null ? 0 : Math.round(plan.slotSeconds() * 1e3);
        return Duration.ofMillis(Math.max(least.toMillis(), Math.min(LONGEST_POLL_MS, slotMs / 10)));
    }

    Optional<CapturePlan> plan() {
        return Optional.ofNullable(plan);
    }

    /** Why it cannot go on. */
    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    boolean isDone() {
        return plan != null
                && plan.isOver()
                && openPlanned.isEmpty()
                && queuedOffsite.isEmpty()
                && openOffsite.isEmpty();
    }

    String progress() {
        return plan == null
                ? "reading robots.txt and sitemaps"
                : String.format(Locale.ROOT, "visited %,d of %,d", visited, frontier.planned())
                        + (revisited == 0 ? "" : String.format(Locale.ROOT, ", revisited %,d", revisited));
    }

    void take(CaptureReply reply, long now) {
        CaptureRequest request = reply.request();
        openRequestsOf(request).remove(request);
        if (reply instanceof CaptureReply.Robots robots) {
            crawlDelayMs = Math.max(crawlDelayMs, robots.result().getRules().getCrawlDelayMs());
            frontier.offerSitemaps(robots.result());
        } else if (reply instanceof CaptureReply.Visited done) {
            visited(request, done.visit(), now);
        } else if (reply instanceof CaptureReply.Failed failed) {
            if (request.purpose() == CaptureRequest.Purpose.ROBOTS) {
                failure = failed.reason();
            } else if (!isSiteDown(request)) {
                record(request, VisitResult.failed(failed.reason()));
            }
        }
    }

    /** Asks for as much as may be asked now. */
    void advance(long now) {
        queueNewTargets();
        fill(openPreparations, MOST_OPEN_UNPLANNED, () -> Optional.ofNullable(preparations.poll()), now);
        fill(openOffsite, MOST_OPEN_UNPLANNED, () -> Optional.ofNullable(queuedOffsite.poll()), now);
        if (!openPreparations.isEmpty()) {
            return;
        }
        if (plan == null) {
            OptionalDouble slot = crawl.slotSeconds(PageUrls.hostOf(options.url()), crawlDelayMs);
            if (slot.isEmpty()) {
                return;
            }
            plan = new CapturePlan(options, history, frontier, unplanned, slot.getAsDouble(), now);
        } else {
            plan.add(unplanned);
        }
        unplanned.clear();
        CapturePlan current = plan;
        int most = (int) Math.min(MOST_AHEAD, AHEAD_SECONDS / current.slotSeconds());
        int ahead = Math.max(2, current.isSettled() ? most : Math.min(most / 2, frontier.planned() / AHEAD_SHARE));
        fill(openPlanned, ahead, current::next, now);
        if (openPlanned.isEmpty() && !current.isRevisiting()) {
            frontier.close();
            current.startRevisits(CaptureAnalysis.pagesOf(frontier, reader));
            advance(now);
        }
    }

    private void visited(CaptureRequest request, LatestVisit visit, long now) {
        CaptureTarget target = request.target();
        Fetch fetch = visit.getFetch();
        boolean isTransient = HeldHost.hostFailed(fetch) && fetch.getStatus() != VisitStatus.VISIT_STATUS_TIMEOUT;
        if (isTransient && !request.retry() && !isSiteDown(request)) {
            ask(new CaptureRequest(target, request.purpose(), true), now);
            return;
        }
        boolean first = request.purpose() == CaptureRequest.Purpose.VISIT;
        record(request, reader.resultOf(target, visit, document -> {
            if (first) {
                frontier.offerLinks(target, document);
            }
        }));
        if (first && fetch.getStatus() == VisitStatus.VISIT_STATUS_REDIRECT) {
            frontier.offerRedirect(target, fetch.getRedirectUrl());
        }
    }

    /** Only the host of a start page ends the capture; the pages of another count as failed. */
    private boolean isSiteDown(CaptureRequest request) {
        if (openedOrigins.contains(request.origin())) {
            schedulers.hostFailure(request.target().host()).ifPresent(reason -> failure = reason);
        }
        return failure != null;
    }

    private void record(CaptureRequest request, VisitResult result) {
        if (request.purpose() == CaptureRequest.Purpose.REVISIT) {
            request.target().revisit = result;
            revisited++;
        } else {
            request.target().visit = result;
            visited += request.target().kind == CaptureTarget.Kind.PLANNED ? 1 : 0;
        }
    }

    private void queueNewTargets() {
        for (List<CaptureTarget> fresh = frontier.takeAdded(); !fresh.isEmpty(); fresh = frontier.takeAdded()) {
            for (CaptureTarget target : fresh) {
                switch (target.kind) {
                    case SITEMAP -> preparations.add(new CaptureRequest(target, CaptureRequest.Purpose.VISIT));
                    case OFFSITE -> queuedOffsite.add(new CaptureRequest(target, CaptureRequest.Purpose.VISIT));
                    case PLANNED -> unplanned.add(target);
                }
                if (target.link.getRole() == PageRole.PAGE_ROLE_SEED) {
                    open(target);
                }
            }
        }
    }

    /** Gathers what is known of the origin of the start page, or of one that it redirects to. */
    private void open(CaptureTarget seed) {
        WebUrl url = WebUrl.parse(seed.url()).orElseThrow();
        if (openedOrigins.add(url.origin())) {
            preparations.add(new CaptureRequest(seed, CaptureRequest.Purpose.ROBOTS));
            history.forEachPrevious(frontier::offerKnown);
            history.livePages(url).forEach(frontier::offerKnown);
        }
    }

    private void fill(Set<CaptureRequest> openRequests, int most, Supplier<Optional<CaptureRequest>> source, long now) {
        // In batches, since each change is a message and a checkpoint.
        if (openRequests.size() <= most - Math.max(1, most / 8)) {
            while (openRequests.size() < most) {
                Optional<CaptureRequest> next = source.get();
                if (next.isEmpty()) {
                    return;
                }
                ask(next.get(), now);
            }
        }
    }

    private void ask(CaptureRequest request, long now) {
        openRequestsOf(request).add(request);
        schedulers.ask(request, now);
    }

    private Set<CaptureRequest> openRequestsOf(CaptureRequest request) {
        return request.prepares()
                ? openPreparations
                : request.target().kind == CaptureTarget.Kind.OFFSITE ? openOffsite : openPlanned;
    }
}
