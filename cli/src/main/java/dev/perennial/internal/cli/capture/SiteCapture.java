package dev.perennial.internal.cli.capture;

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
 * The course of one capture. It reads robots.txt and the sitemaps, makes a plan, and then keeps a few errands ahead of
 * the fetcher: enough to keep the polite pace, and few enough for pages found on the way to take their place.
 */
final class SiteCapture {
    private static final int MOST_AHEAD = 128;
    private static final double AHEAD_SECONDS = 1;
    /** While the order can still change, no more than this share of the pages is committed to. */
    private static final int AHEAD_SHARE = 10;

    private static final int MOST_ASIDE = 32;
    private static final long LONGEST_LEISURE_MS = 200;

    private final CaptureOptions options;
    private final CrawlView crawl;
    private final Courier courier;
    private final History history;
    private final PageReader reader;
    private final Survey survey;
    private final Deque<Errand> preparations = new ArrayDeque<>();
    private final Deque<Errand> aside = new ArrayDeque<>();
    private final List<Target> unplanned = new ArrayList<>();
    private final Set<String> openedOrigins = new HashSet<>();
    private final Set<Errand> preparing = new HashSet<>();
    private final Set<Errand> planned = new HashSet<>();
    private final Set<Errand> beside = new HashSet<>();
    private @Nullable CapturePlan plan;
    private @Nullable String failure;
    private long crawlDelayMs;
    private int visited;
    private int revisited;

    SiteCapture(CaptureOptions options, CrawlView crawl, Courier courier, PageReader reader) {
        this.options = options;
        this.crawl = crawl;
        this.courier = courier;
        history = new History(crawl, options.url());
        this.reader = reader;
        CaptureCollectionConfig collection = crawl.collection();
        survey = new Survey(
                collection.urls(), collection.scope(), collection.order().maxPages());
        survey.offer(WebUrl.parse(options.url()).orElseThrow(), options.start().toBuilder());
    }

    Survey survey() {
        return survey;
    }

    History history() {
        return history;
    }

    /** How long answers may lie unread without slowing the capture: a small part of a slot. */
    Duration leisure(Duration least) {
        long slotMs = plan == null ? 0 : Math.round(plan.slotSeconds() * 1e3);
        return Duration.ofMillis(Math.max(least.toMillis(), Math.min(LONGEST_LEISURE_MS, slotMs / 10)));
    }

    Optional<CapturePlan> plan() {
        return Optional.ofNullable(plan);
    }

    /** Why it cannot go on. */
    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    boolean isDone() {
        return plan != null && plan.isOver() && planned.isEmpty() && aside.isEmpty() && beside.isEmpty();
    }

    String progress() {
        return plan == null
                ? "reading robots.txt and sitemaps"
                : String.format(Locale.ROOT, "visited %,d of %,d", visited, survey.planned())
                        + (revisited == 0 ? "" : String.format(Locale.ROOT, ", revisited %,d", revisited));
    }

    void take(Answer answer, long now) {
        Errand errand = answer.errand();
        laneOf(errand).remove(errand);
        if (answer instanceof Answer.Robots robots) {
            crawlDelayMs = Math.max(crawlDelayMs, robots.result().getRules().getCrawlDelayMs());
            survey.offerSitemaps(robots.result());
        } else if (answer instanceof Answer.Visited done) {
            visited(errand, done.visit(), now);
        } else if (answer instanceof Answer.Failed failed) {
            if (errand.purpose() == Errand.Purpose.ROBOTS) {
                failure = failed.reason();
            } else if (!isSiteDown(errand)) {
                record(errand, Look.failed(failed.reason()));
            }
        }
    }

    /** Asks for as much as may be asked now. */
    void advance(long now) {
        sortFinds();
        fill(preparing, MOST_ASIDE, () -> Optional.ofNullable(preparations.poll()), now);
        fill(beside, MOST_ASIDE, () -> Optional.ofNullable(aside.poll()), now);
        if (!preparing.isEmpty()) {
            return;
        }
        if (plan == null) {
            OptionalDouble slot = crawl.slotSeconds(PageUrls.hostOf(options.url()), crawlDelayMs);
            if (slot.isEmpty()) {
                return;
            }
            plan = new CapturePlan(options, history, survey, unplanned, slot.getAsDouble(), now);
        } else {
            plan.add(unplanned);
        }
        unplanned.clear();
        CapturePlan current = plan;
        int most = (int) Math.min(MOST_AHEAD, AHEAD_SECONDS / current.slotSeconds());
        int ahead = Math.max(2, current.isSettled() ? most : Math.min(most / 2, survey.planned() / AHEAD_SHARE));
        fill(planned, ahead, current::next, now);
        if (planned.isEmpty() && !current.hasTurned()) {
            survey.close();
            current.turn(Findings.pagesOf(survey, reader));
            advance(now);
        }
    }

    private void visited(Errand errand, LatestVisit visit, long now) {
        Target target = errand.target();
        Fetch fetch = visit.getFetch();
        boolean passing = HeldHost.hostFailed(fetch) && fetch.getStatus() != VisitStatus.VISIT_STATUS_TIMEOUT;
        if (passing && !errand.retry() && !isSiteDown(errand)) {
            ask(new Errand(target, errand.purpose(), true), now);
            return;
        }
        boolean first = errand.purpose() == Errand.Purpose.VISIT;
        record(errand, reader.look(target, visit, document -> {
            if (first) {
                survey.offerLinks(target, document);
            }
        }));
        if (first && fetch.getStatus() == VisitStatus.VISIT_STATUS_REDIRECT) {
            survey.offerRedirect(target, fetch.getRedirectUrl());
        }
    }

    /** Only the host of a start page ends the capture; the pages of another count as failed. */
    private boolean isSiteDown(Errand errand) {
        if (openedOrigins.contains(errand.origin())) {
            courier.deadReason(errand.target().host()).ifPresent(reason -> failure = reason);
        }
        return failure != null;
    }

    private void record(Errand errand, Look look) {
        if (errand.purpose() == Errand.Purpose.REVISIT) {
            errand.target().revisit = look;
            revisited++;
        } else {
            errand.target().visit = look;
            visited += errand.target().kind == Target.Kind.PLANNED ? 1 : 0;
        }
    }

    private void sortFinds() {
        for (List<Target> fresh = survey.takeFresh(); !fresh.isEmpty(); fresh = survey.takeFresh()) {
            for (Target target : fresh) {
                switch (target.kind) {
                    case SITEMAP -> preparations.add(new Errand(target, Errand.Purpose.VISIT));
                    case ASIDE -> aside.add(new Errand(target, Errand.Purpose.VISIT));
                    case PLANNED -> unplanned.add(target);
                }
                if (target.link.getRole() == PageRole.PAGE_ROLE_SEED) {
                    open(target);
                }
            }
        }
    }

    /** Gathers what is known of the origin of the start page, or of one that it redirects to. */
    private void open(Target seed) {
        WebUrl url = WebUrl.parse(seed.url()).orElseThrow();
        if (openedOrigins.add(url.origin())) {
            preparations.add(new Errand(seed, Errand.Purpose.ROBOTS));
            history.forEachPrevious(survey::offerKnown);
            history.livePages(url).forEach(survey::offerKnown);
        }
    }

    private void fill(Set<Errand> lane, int most, Supplier<Optional<Errand>> source, long now) {
        // In batches, since each change is a message and a checkpoint.
        if (lane.size() <= most - Math.max(1, most / 8)) {
            while (lane.size() < most) {
                Optional<Errand> next = source.get();
                if (next.isEmpty()) {
                    return;
                }
                ask(next.get(), now);
            }
        }
    }

    private void ask(Errand errand, long now) {
        laneOf(errand).add(errand);
        courier.ask(errand, now);
    }

    private Set<Errand> laneOf(Errand errand) {
        return errand.prepares() ? preparing : errand.target().kind == Target.Kind.ASIDE ? beside : planned;
    }
}
