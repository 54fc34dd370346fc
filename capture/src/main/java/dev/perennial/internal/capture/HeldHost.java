package dev.perennial.internal.capture;

import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Wanted;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A capture's open errands on one host, in order, and its judgement of when to stop waiting for them. */
final class HeldHost {
    static final String REFUSED =
            "the crawl does not take it: it was removed, is out of its scope, or the site is full";

    private static final int ROBOTS_ATTEMPTS = 3;
    /** Pages in a row on which the host failed, as many as make a crawl postpone a site. */
    private static final int MOST_FAILURES = 4;
    /** Answers come nearly in order, so only the first few are looked for. */
    private static final int WATCHED = 8;

    private static final long FIRST_DOUBT_MS = 100;
    /** By then the site's status is newer than the last answer. */
    private static final long STATUS_LAG_MS = 3_000;

    private static final long LONGEST_PAUSE_MS = Duration.ofMinutes(10).toMillis();

    private final String host;
    private final long id;
    private final CrawlStateReader crawl;
    private final NavigableMap<Long, CaptureRequest> open = new TreeMap<>();
    private final Map<String, String> deadOrigins = new HashMap<>();
    private @Nullable String dead;
    private boolean granted;
    private int failures;
    private long heardMs;
    private long doubtedMs;

    HeldHost(String host, long id, CrawlStateReader crawl) {
        this.host = host;
        this.id = id;
        this.crawl = crawl;
    }

    void add(long ticket, CaptureRequest request, long now) {
        if (open.isEmpty()) {
            heardMs = now;
        }
        open.put(ticket, request);
    }

    boolean isIdle() {
        return open.isEmpty();
    }

    /** Why nothing more is asked of the host. */
    Optional<String> deadReason() {
        return Optional.ofNullable(dead);
    }

    /** The time of an outage is not held against the host. */
    void excuse(long now) {
        heardMs = now;
    }

    List<Wanted> wanted() {
        return open.entrySet().stream()
                .filter(entry -> hopeless(entry.getValue()).isEmpty())
                .map(entry -> entry.getValue().toWanted(entry.getKey()))
                .toList();
    }

    /** Adds the answers that have come. Returns whether an errand was given up, which the scheduler must be told. */
    boolean collect(List<CaptureReply> answers, long now) {
        int before = answers.size();
        collectVisits(answers);
        if (answers.size() > before) {
            heardMs = now;
        }
        before = answers.size();
        if (!open.isEmpty() && dead == null) {
            collectRobots(answers, now);
        }
        if (!open.isEmpty() && dead == null && now - Math.max(heardMs, doubtedMs) >= FIRST_DOUBT_MS) {
            doubtedMs = now;
            doubt(answers, now);
        }
        if (dead != null || !deadOrigins.isEmpty()) {
            new TreeMap<>(open)
                    .forEach((ticket, request) -> hopeless(request).ifPresent(why -> fail(ticket, why, answers)));
        }
        if (answers.size() > before) {
            heardMs = now;
        }
        return answers.size() > before;
    }

    private void collectVisits(List<CaptureReply> answers) {
        Map<String, LatestVisit> latest = crawl.index()
                .latest(open.values().stream()
                        .limit(WATCHED)
                        .map(request -> request.target().url())
                        .toList());
        List<LatestVisit> inOrder = latest.values().stream()
                .sorted(Comparator.comparingLong(visit -> visit.getPage().getTicket()))
                .toList();
        for (LatestVisit visit : inOrder) {
            CaptureRequest request = open.remove(visit.getPage().getTicket());
            if (request != null) {
                answers.add(new CaptureReply.Visited(request, visit));
                if (!hostFailed(visit.getFetch())) {
                    failures = 0;
                } else if (!request.retry() && ++failures >= MOST_FAILURES) {
                    dead = host + " keeps failing: " + visit.getFetch().getDetail();
                }
            }
        }
    }

    static boolean hostFailed(Fetch fetch) {
        return switch (fetch.getStatus()) {
            case VISIT_STATUS_THROTTLED, VISIT_STATUS_NETWORK_ERROR, VISIT_STATUS_TIMEOUT -> true;
            default -> false;
        };
    }

    private void collectRobots(List<CaptureReply> answers, long now) {
        CaptureRequest first = open.firstEntry().getValue();
        boolean awaited = first.purpose() == CaptureRequest.Purpose.ROBOTS;
        if (!awaited && now - heardMs < FIRST_DOUBT_MS) {
            return;
        }
        crawl.board().robots(first.origin(), id).ifPresent(robots -> {
            // A dead link to another port or scheme must not hold up the plan.
            int attempts = awaited || first.target().kind == CaptureTarget.Kind.ASIDE ? ROBOTS_ATTEMPTS : 1;
            if (robots.getFailures() >= attempts) {
                deadOrigins.put(
                        first.origin(),
                        first.origin() + "/robots.txt cannot be read: "
                                + robots.getResult().getUnreachable());
            } else if (awaited && robots.getResult().hasRules()) {
                open.pollFirstEntry();
                answers.add(new CaptureReply.Robots(first, robots.getResult()));
            }
        });
    }

    private void doubt(List<CaptureReply> answers, long now) {
        HoldNews news = crawl.board().news(host);
        if (news.getId() == id) {
            heardMs = granted ? heardMs : now;
            granted = true;
            news.getRefusedList().forEach(ticket -> fail(ticket, REFUSED, answers));
        }
        if (open.isEmpty() || now - heardMs < STATUS_LAG_MS) {
            return;
        }
        SiteStatus site = crawl.sites().get(host).orElse(SiteStatus.getDefaultInstance());
        if (news.getId() != id) {
            if (now - heardMs > crawl.patienceMs(site)) {
                dead = crawl.hasReportedSince(now - crawl.patienceMs(site) / 2)
                        ? "another capture holds " + host
                        : "no scheduler answers";
            }
        } else if (site.getPaused() || site.getRemoved()) {
            dead = host
                    + (site.getPaused() ? " is paused; 'perennial resume' lets it be fetched" : " has been removed");
        } else if (site.getNextRequestMs() - now > LONGEST_PAUSE_MS + site.getDelayMs()) {
            dead = host + " may not be asked again before " + Instant.ofEpochMilli(site.getNextRequestMs());
        } else if (now - Math.max(heardMs, site.getNextRequestMs()) > crawl.patienceMs(site)) {
            String silence = "no result has come back; are a fetcher, a parser and an estimator running?";
            fail(open.firstKey(), silence, answers);
            // One lost result is bad luck, and two in a row a missing role.
            failures += MOST_FAILURES / 2;
            dead = failures >= MOST_FAILURES ? silence : null;
        }
    }

    private Optional<String> hopeless(CaptureRequest request) {
        return Optional.ofNullable(dead != null || deadOrigins.isEmpty() ? dead : deadOrigins.get(request.origin()));
    }

    private void fail(long ticket, String reason, List<CaptureReply> answers) {
        CaptureRequest request = open.remove(ticket);
        if (request != null) {
            answers.add(new CaptureReply.Failed(request, reason));
        }
    }
}
