package dev.perennial.internal.fetcher.lease;

import static java.util.Objects.requireNonNull;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.robots.RobotsMatcher;
import dev.perennial.internal.fetcher.session.CookieJar;
import dev.perennial.internal.fetcher.session.FormLogin;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.proto.VisitStatus;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One lease from its task to its release, as a state machine without I/O. Call {@link #next} and do what it says, until
 * it says {@link LeaseStep.Release}.
 *
 * <p>It keeps the lease polite: it never has two requests out, lets the delay pass after the end of each whatever came
 * of it, holds a permit of the {@link AddressLimiter} during each, and asks for nothing that the task's robots rules forbid or after the task's times. Not for use by several
 * threads at once.
 */
public final class LeaseRun {
    private static final Comparator<InetAddress> BY_FAMILY_AND_VALUE = Comparator.comparing(
            InetAddress::getAddress,
            Comparator.<byte[]>comparingInt(bytes -> bytes.length).thenComparing(Arrays::compareUnsigned));

    private final FetchTask task;
    private final LeaseRules leaseRules;
    private final WarcRecords records;
    private final SiteReleased.Builder released;
    private final AddressLimiter.@Nullable Permit permit;

    private @Nullable FetchJob fetchJob;
    private @Nullable RequestRules jobRules;
    private final CookieJar cookies;
    private int responses;
    private @Nullable FetchRequest inFlight;
    private long beganMs;
    private long readyAtMs;
    private @Nullable FetchResult unreported;
    private boolean ending;

    /**
     * Draws the ids of WARC records from the generator.
     *
     * @param permit null where the host's address is not ours to know, as through a proxy
     */
    public LeaseRun(
            FetchTask task, LeaseRules leaseRules, AddressLimiter.@Nullable Permit permit, RandomGenerator random) {
        this.permit = permit;
        this.task = task;
        this.leaseRules = leaseRules;
        this.cookies = new CookieJar(task.getCookies());
        this.records = new WarcRecords(random);
        this.released = SiteReleased.newBuilder().setHost(task.getHost()).setLeaseId(task.getLeaseId());
    }

    public LeaseStep next(long now) {
        if (inFlight != null) {
            throw new IllegalStateException("a request is still out");
        }
        while (unreported == null && !ending) {
            FetchJob current = fetchJob;
            long sendBy = Math.min(responses == 0 ? task.getStartByMs() : Long.MAX_VALUE, task.getDeadlineMs() - 1);
            if (Math.max(now, readyAtMs) > sendBy) {
                outOfTime();
            } else if (current == null) {
                beginJob(now);
            } else if (now < readyAtMs) {
                return new LeaseStep.Wait(readyAtMs);
            } else if (permit != null && released.getAddress().isEmpty()) {
                return new LeaseStep.LookUp(request(current, sendBy, now));
            } else {
                long permittedAt = permit == null ? now : permit.tryAcquire(released.getAddress(), now);
                return permittedAt > now
                        ? new LeaseStep.Wait(Math.min(permittedAt, sendBy + 1))
                        : new LeaseStep.Send(request(current, sendBy, now));
            }
        }
        releasePermit();
        FetchResult result = unreported;
        unreported = null;
        if (result != null) {
            return new LeaseStep.Report(result);
        }
        cookies.changed().ifPresent(released::setCookies);
        return new LeaseStep.Release(released.build());
    }

    /** Takes the end of the request that is out. This is where a body is hashed and compressed. */
    public void replied(FetchReply reply, long now) {
        FetchRequest request = requireNonNull(inFlight, "no request is out");
        FetchJob current = requireNonNull(fetchJob);
        inFlight = null;
        releasePermit();
        if (reply instanceof FetchReply.Resolved resolved) {
            resolved(resolved.addresses());
            return;
        }
        if (reply instanceof FetchReply.Refused refused) {
            current.failed(VisitStatus.VISIT_STATUS_ADDRESS_REFUSED, refused.detail(), beganMs, now);
            return;
        }
        if (!(reply instanceof FetchReply.Abandoned abandoned) || abandoned.sent()) {
            countRequest(now);
        }
        if (reply instanceof FetchReply.Answered answer) {
            answered(current, request, answer, now);
        } else if (reply instanceof FetchReply.Failed failure) {
            current.failed(VisitStatus.VISIT_STATUS_NETWORK_ERROR, failure.detail(), beganMs, now);
            endWithHostError(failure.detail(), 0);
        } else if (reply instanceof FetchReply.TimedOut
                && (request.timeoutAtMs() <= request.deadlineMs() || isFirst())) {
            String detail = "no complete response within " + (now - beganMs) + " ms";
            current.failed(VisitStatus.VISIT_STATUS_TIMEOUT, detail, beganMs, now);
            endWithHostError(detail, 0);
        } else if (!(reply instanceof FetchReply.Stale)) {
            // Not the host's fault, so the job is left for another lease.
            ending = true;
        }
    }

    /** Ends the lease after the request that is out, if any. What is unfinished is left for another lease. */
    public void stop() {
        ending = true;
    }

    /** A host with several addresses counts under one: the same as before if it still has that, or else the lowest. */
    private void resolved(List<InetAddress> found) {
        List<String> addresses = found.stream()
                .sorted(BY_FAMILY_AND_VALUE)
                .map(InetAddresses::toAddrString)
                .toList();
        String address = addresses.contains(task.getAddress()) ? task.getAddress() : addresses.get(0);
        released.setAddress(address);
        // The scheduler could not allow for an address that it did not know, and can once this lease is released.
        ending |= task.getFindAddressOnly()
                || (task.getAddress().isEmpty() && requireNonNull(permit).isCrowded(address));
    }

    private void releasePermit() {
        if (permit != null) {
            permit.release();
        }
    }

    private void beginJob(long now) {

        if (released.getRobotsCount() < task.getRobotsJobsCount()) {
            RobotsJob job = task.getRobotsJobs(released.getRobotsCount());
            onThisHost(job.getUrl()).ifPresent(url -> {
                jobRules = leaseRules.of(Memberships.orDefault(task.getCollectionsList()), url);
                fetchJob = new RobotsFetchJob(job, url, jobRules, records, this::robotsDone);
            });
        } else if (released.getPagesDone() < task.getPagesCount()) {
            PageState page = task.getPages(released.getPagesDone());
            onThisHost(page.getUrl()).ifPresent(url -> beginPage(page, url, now));
        } else {
            ending = true;
        }
    }

    private void beginPage(PageState page, WebUrl url, long now) {
        if (page.getReread()) {
            pageDone(FetchResult.newBuilder()
                    .setPage(page)
                    .setFetch(Fetch.newBuilder().setTimeMs(now)));
            return;
        }
        jobRules = leaseRules.of(Memberships.idsOf(page), url);
        for (RobotsRules rules : task.getRobotsList()) {
            if (rules.getOrigin().equals(url.origin())) {
                beginVisit(page, url, rules, jobRules, now);
                return;
            }
        }
        endWithHostError("the lease has no robots rules for " + url.origin(), 0);
    }

    private void beginVisit(PageState page, WebUrl url, RobotsRules robots, RequestRules rules, long now) {
        Supplier<FetchJob> visit = () -> new PageFetchJob(page, url, robots, rules, records, this::pageDone);
        Optional<FormLogin> login = rules.credentials.loginFor(url);
        if (!RobotsMatcher.allows(robots, url)) {
            visit.get().failed(VisitStatus.VISIT_STATUS_ROBOTS_DENIED, "forbidden by robots.txt", now, now);
        } else if (login.isPresent()) {
            LoggedInPageJob job =
                    new LoggedInPageJob(login.get(), robots, cookies, rules.credentials.idFor(url), visit);
            fetchJob = job;
            job.begin(now);
        } else {
            fetchJob = visit.get();
        }
    }

    /** A request to another host would bypass that host's lease. */
    private Optional<WebUrl> onThisHost(String text) {
        Optional<WebUrl> url = WebUrl.parse(text).filter(parsed -> parsed.host().equals(task.getHost()));
        if (url.isEmpty()) {
            endWithHostError("the lease holds a URL that is not on its host: " + PrintableText.of(text, 200), 0);
        }
        return url;
    }

    private FetchRequest request(FetchJob current, long sendBy, long now) {
        RequestRules requestRules = requireNonNull(jobRules);
        WebUrl url = current.url();
        beganMs = now;
        inFlight = new FetchRequest(
                url,
                requestRules.archivedHeaders(url, current.headers()),
                requestRules.credentials.secretHeaders(url, cookies, now),
                current.form(),
                task.getPrivateAllowed(),
                requestRules.acceptsBadCertificate(url),
                current.maxBody(),
                sendBy,
                now + requestRules.timeoutMs,
                task.getDeadlineMs());
        return inFlight;
    }

    private void countRequest(long now) {
        // A clock that counts whole milliseconds reads up to one too early, which would shorten the delay.
        long ended = task.getDelayMs() > 0 ? now + 1 : now;
        readyAtMs = task.getDelayMs() > 0 ? ended + task.getDelayMs() : 0;
        released.setFinishedMs(ended)
                .setRequests(released.getRequests() + 1)
                .setBusyMs(released.getBusyMs() + Math.max(0, now - beganMs));
    }

    private void answered(FetchJob current, FetchRequest request, FetchReply.Answered answer, long now) {
        HttpResponse response = answer.response();
        WebUrl url = request.url();
        responses++;
        int credentials = requireNonNull(jobRules).credentials.idFor(url);
        cookies.accept(url, credentials, response.headers(), now);
        if (response.status() == 429 || response.status() == 503) {
            endWithHostError("HTTP " + response.status(), HttpTimes.retryAfterMs(response.headers(), now));
        }
        if (credentials != 0) {
            // A cookie given in return for credentials is as good as they are.
            response = response.withHeaders(response.headers().without("Set-Cookie"));
        }
        current.answered(
                new HttpExchange(
                        url.toString(), url.pathAndQuery(), beganMs, answer.address(), request.headers(), response),
                now);
    }

    /** A later job gets a whole lease next time. The first one had that, so it must show some result. */
    private void outOfTime() {
        if (fetchJob != null && responses > 0 && isFirst()) {
            fetchJob.handOver();
        }
        ending = true;
    }

    private boolean isFirst() {
        return released.getRobotsCount() + released.getPagesDone() == 0;
    }

    private void endWithHostError(String detail, long retryAfterMs) {
        released.setTrouble(HostTrouble.newBuilder().setDetail(detail).setRetryAfterMs(retryAfterMs));
        ending = true;
    }

    private void robotsDone(RobotsResult result, FetchResult.Builder archived) {
        if (archived.getExchangesCount() > 0) {
            unreported = archived.setSite(task.getSite()).build();
        }
        released.addRobots(result);
        endJob();
    }

    private void pageDone(FetchResult.Builder result) {
        unreported = result.setSite(task.getSite()).build();
        released.setPagesDone(released.getPagesDone() + 1);
        endJob();
    }

    private void endJob() {
        fetchJob = null;
        responses = 0;
    }
}
