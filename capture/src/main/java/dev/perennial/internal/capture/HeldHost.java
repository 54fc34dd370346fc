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

/** A capture's open requests on one host, in order, and its judgement of when to stop waiting for them. */
final class HeldHost {
    static final String REFUSED =
            "the crawl does not take it: it was removed, is out of its scope, or the site is full";

    private static final int ROBOTS_ATTEMPTS = 3;
    /** Pages in a row on which the host failed, as many as make a crawl postpone a site. */
    private static final int MOST_FAILURES = 4;
    /** Replies come nearly in order, so only the first few are looked for. */
    private static final int WATCHED = 8;

    private static final long SILENCE_CHECK_MS = 100;
    /** By then the site's status is newer than the last answer. */
    private static final long STATUS_LAG_MS = 3_000;

    private static final long LONGEST_PAUSE_MS = Duration.ofMinutes(10).toMillis();

    private final String host;
    private final long id;
    private final CrawlStateReader crawl;
    private final NavigableMap<Long, CaptureRequest> open = new TreeMap<>();
    private final Map<String, String> originFailures = new HashMap<>();
    private @Nullable String hostFailure;
    private boolean granted;
    private int failures;
    private long lastReplyMs;
    private long silenceCheckedMs;

    HeldHost(String host, long id, CrawlStateReader crawl) {
        this.host = host;
        this.id = id;
        this.crawl = crawl;
    }

    void add(long ticket, CaptureRequest request, long now) {
        if (open.isEmpty()) {
            lastReplyMs = now;
        }
        open.put(ticket, request);
    }

    boolean isIdle() {
        return open.isEmpty();
    }

    /** Why nothing more is asked of the host. */
    Optional<String> hostFailure() {
        return Optional.ofNullable(hostFailure);
    }

    /** The time of an outage is not held against the host. */
    void restartTimeouts(long now) {
        lastReplyMs = now;
    }

    List<Wanted> wanted() {
        return open.entrySet().stream()
                .filter(entry -> abandonReason(entry.getValue()).isEmpty())
                .map(entry -> entry.getValue().toWanted(entry.getKey()))
                .toList();
    }

    /** Adds the replies that have come. Returns whether a request was given up, which the scheduler must be told. */
    boolean collect(List<CaptureReply> replies, long now) {
        int before = replies.size();
        collectVisits(replies);
        if (replies.size() > before) {
            lastReplyMs = now;
        }
        before = replies.size();
        if (!open.isEmpty() && hostFailure == null) {
            collectRobots(replies, now);
        }
        if (!open.isEmpty()
                && hostFailure == null
                && now - Math.max(lastReplyMs, silenceCheckedMs) >= SILENCE_CHECK_MS) {
            silenceCheckedMs = now;
            checkSilence(replies, now);
        }
        if (hostFailure != null || !originFailures.isEmpty()) {
            new TreeMap<>(open)
                    .forEach((ticket, request) -> abandonReason(request).ifPresent(why -> fail(ticket, why, replies)));
        }
        if (replies.size() > before) {
            lastReplyMs = now;
        }
        return replies.size() > before;
    }

    private void collectVisits(List<CaptureReply> replies) {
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
                replies.add(new CaptureReply.Visited(request, visit));
                if (!hostFailed(visit.getFetch())) {
                    failures = 0;
                } else if (!request.retry() && ++failures >= MOST_FAILURES) {
                    hostFailure = host + " keeps failing: " + visit.getFetch().getDetail();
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

    private void collectRobots(List<CaptureReply> replies, long now) {
        CaptureRequest first = open.firstEntry().getValue();
        boolean awaited = first.purpose() == CaptureRequest.Purpose.ROBOTS;
        if (!awaited && now - lastReplyMs < SILENCE_CHECK_MS) {
            return;
        }
        crawl.holdReplies().robots(first.origin(), id).ifPresent(robots -> {
            // A dead link to another port or scheme must not hold up the plan.
            int attempts = awaited || first.target().kind == CaptureTarget.Kind.OFFSITE ? ROBOTS_ATTEMPTS : 1;
            if (robots.getFailures() >= attempts) {
                originFailures.put(
                        first.origin(),
                        first.origin() + "/robots.txt cannot be read: "
                                + robots.getResult().getUnreachable());
            } else if (awaited && robots.getResult().hasRules()) {
                open.pollFirstEntry();
                replies.add(new CaptureReply.Robots(first, robots.getResult()));
            }
        });
    }

    private void checkSilence(List<CaptureReply> replies, long now) {
        HoldNews news = crawl.holdReplies().news(host);
        if (news.getId() == id) {
            lastReplyMs = granted ? lastReplyMs : now;
            granted = true;
            news.getRefusedList().forEach(ticket -> fail(ticket, REFUSED, replies));
        }
        if (open.isEmpty() || now - lastReplyMs < STATUS_LAG_MS) {
            return;
        }
        SiteStatus site = crawl.sites().get(host).orElse(SiteStatus.getDefaultInstance());
        if (news.getId() != id) {
            if (now - lastReplyMs > crawl.silenceLimitMs(site)) {
                hostFailure = crawl.hasReportedSince(now - crawl.silenceLimitMs(site) / 2)
                        ? "another capture holds " + host
                        : "no scheduler answers";
            }
        } else if (site.getPaused() || site.getRemoved()) {
            hostFailure = host
                    + (site.getPaused() ? " is paused; 'perennial resume' lets it be fetched" : " has been removed");
        } else if (site.getNextRequestMs() - now > LONGEST_PAUSE_MS + site.getDelayMs()) {
            hostFailure = host + " may not be asked again before " + Instant.ofEpochMilli(site.getNextRequestMs());
        } else if (now - Math.max(lastReplyMs, site.getNextRequestMs()) > crawl.silenceLimitMs(site)) {
            String silence = "no result has come back; are a fetcher, a parser and an estimator running?";
            fail(open.firstKey(), silence, replies);
            // One lost result is bad luck, and two in a row a missing role.
            failures += MOST_FAILURES / 2;
            hostFailure = failures >= MOST_FAILURES ? silence : null;
        }
    }

    private Optional<String> abandonReason(CaptureRequest request) {
        return Optional.ofNullable(
                hostFailure != null || originFailures.isEmpty() ? hostFailure : originFailures.get(request.origin()));
    }

    private void fail(long ticket, String reason, List<CaptureReply> replies) {
        CaptureRequest request = open.remove(ticket);
        if (request != null) {
            replies.add(new CaptureReply.Failed(request, reason));
        }
    }
}
