package dev.perennial.internal.fetcher.lease;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.ProbeUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.robots.RobotsMatcher;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.VisitStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Visits one page: follows its redirects within the origin, archives each response and judges the last. */
final class PageFetchJob extends FetchJob {
    private static final int MAX_VALIDATOR_LENGTH = 256;
    private static final int MAX_PROBES = 4;

    private final PageState page;
    private final RobotsRules rules;
    private final RequestRules requestRules;
    private final WarcRecords records;
    private final Consumer<FetchResult.Builder> done;
    private final FetchResult.Builder result = FetchResult.newBuilder();
    private final List<WebUrl> requested = new ArrayList<>();
    private Fetch.Builder fetch = Fetch.newBuilder();
    /** Requests for a made-up URL so far. Above 0, the page's own result is complete. */
    private int probes;

    PageFetchJob(
            PageState page,
            WebUrl url,
            RobotsRules rules,
            RequestRules requestRules,
            WarcRecords records,
            Consumer<FetchResult.Builder> done) {
        super(url, requestRules.maxBody);
        this.page = page;
        this.rules = rules;
        this.requestRules = requestRules;
        this.records = records;
        this.done = done;
    }

    @Override
    HttpHeaders headers() {
        List<HttpHeaders.Field> fields = new ArrayList<>(validators().fields());
        referrer().ifPresent(value -> fields.add(new HttpHeaders.Field("Referer", value)));
        return new HttpHeaders(fields);
    }

    /** As browsers do by default: another origin is told only the origin, and plain HTTP nothing of HTTPS. */
    private Optional<String> referrer() {
        return page.getReferrer().isEmpty()
                ? Optional.empty()
                : WebUrl.parse(page.getReferrer())
                        .filter(from -> url().isHttps() || !from.isHttps())
                        .map(from -> from.origin().equals(url().origin()) ? from.toString() : from.origin() + "/");
    }

    /** Validators belong to the URL that gave them, and are of use only while the archive holds that version. */
    private HttpHeaders validators() {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        if (probes == 0 && page.hasStored() && url().toString().equals(storedUrl())) {
            if (isUsable(page.getEtag())) {
                fields.add(new HttpHeaders.Field("If-None-Match", page.getEtag()));
            }
            if (isUsable(page.getLastModified())) {
                fields.add(new HttpHeaders.Field("If-Modified-Since", page.getLastModified()));
            }
        }
        return new HttpHeaders(fields);
    }

    @Override
    void answered(HttpExchange http, long now) {
        if (probes > 0) {
            probed(http);
            return;
        }
        HttpResponse response = http.response();
        int status = response.status();
        requested.add(url());
        describe(response, http.timeMs(), now);
        if (status == 304 && !validators().fields().isEmpty()) {
            result.addExchanges(records.notModified(http, page.getUrl(), page.getStored()));
            // A 304 need not repeat the validators, and they still hold.
            fetch.setEtag(fetch.getEtag().isEmpty() ? page.getEtag() : fetch.getEtag());
            fetch.setLastModified(fetch.getLastModified().isEmpty() ? page.getLastModified() : fetch.getLastModified());
            end(VisitStatus.VISIT_STATUS_NOT_MODIFIED, "");
            return;
        }
        ByteString digest = WarcRecords.digest(response.payload());
        if (status / 100 == 2 && isStored(digest)) {
            result.addExchanges(records.identical(http, page.getUrl(), page.getStored()));
            end(VisitStatus.VISIT_STATUS_IDENTICAL, "");
            return;
        }
        result.addExchanges(records.response(http, digest));
        if (RedirectTargets.isRedirect(response)) {
            RedirectTargets.target(url(), response)
                    .ifPresentOrElse(
                            this::follow,
                            () -> end(
                                    VisitStatus.VISIT_STATUS_HTTP_ERROR,
                                    "HTTP " + status + " without an http or https Location"));
            return;
        }
        switch (status / 100 == 2 ? 200 : status) {
            case 200 -> {
                if (!ProbeUrls.isWanted(page) || !probe(ProbeUrls.beside(page))) {
                    end(VisitStatus.VISIT_STATUS_CONTENT, "");
                }
            }
            case 404, 410 -> end(VisitStatus.VISIT_STATUS_GONE, "HTTP " + status);
            case 429, 503 -> end(VisitStatus.VISIT_STATUS_THROTTLED, "HTTP " + status);
            case 304 -> end(VisitStatus.VISIT_STATUS_HTTP_ERROR, "HTTP 304 to a request that was not conditional");
            default -> end(VisitStatus.VISIT_STATUS_HTTP_ERROR, "HTTP " + status);
        }
    }

    @Override
    void failed(VisitStatus status, String detail, long beganMs, long now) {
        if (probes > 0) {
            end(VisitStatus.VISIT_STATUS_CONTENT, "");
            return;
        }
        begin(beganMs, now);
        end(status, detail);
    }

    @Override
    void handOver() {
        if (probes > 0) {
            end(VisitStatus.VISIT_STATUS_CONTENT, "");
        } else if (requested.contains(url())) {
            end(VisitStatus.VISIT_STATUS_REDIRECT_LOOP, "the redirects lead back, and outlast the lease");
        } else {
            redirect(url(), "the redirects outlast the lease");
        }
    }

    /** Returns false if the URL may not be asked for. */
    private boolean probe(WebUrl target) {
        boolean allowed = probes < MAX_PROBES
                && target.origin().equals(url().origin())
                && RobotsMatcher.allows(rules, target)
                && requestRules
                        .linkFilter
                        .check(target, page.getDepth(), page.getRole())
                        .isEmpty();
        if (allowed) {
            probes++;
            moveTo(target);
        }
        return allowed;
    }

    private void probed(HttpExchange http) {
        HttpResponse response = http.response();
        if (!RedirectTargets.isRedirect(response)) {
            result.setProbeMember(records.response(http, WarcRecords.digest(response.payload()))
                    .getResponseMember());
        } else if (RedirectTargets.target(url(), response).filter(this::probe).isPresent()) {
            return;
        }
        end(VisitStatus.VISIT_STATUS_CONTENT, "");
    }

    private void follow(WebUrl target) {
        WebUrl canonical = requestRules.canonicalizer.canonical(target);
        // A server that sends us away from the canonical form insists on what was stripped, such as a session id.
        WebUrl next = requested.contains(canonical) ? target : canonical;
        Optional<RefusalReason> refusal = next.toString().length() > requestRules.maxUrlLength
                ? Optional.of(RefusalReason.URL_TOO_LONG)
                : requestRules.linkFilter.check(canonical, page.getDepth(), page.getRole());
        if (!canonical.origin().equals(url().origin())) {
            redirect(target, "");
        } else if (!next.origin().equals(url().origin())) {
            end(VisitStatus.VISIT_STATUS_REDIRECT_LOOP, "redirects to " + next.host() + ", an alias of its own host");
        } else if (refusal.isPresent()) {
            redirect(target, "the target is refused: " + refusal.get().label());
        } else if (!RobotsMatcher.allows(rules, next)) {
            redirect(target, "robots.txt forbids the target");
        } else if (requested.size() > CrawlSettings.MAX_REDIRECTS) {
            end(VisitStatus.VISIT_STATUS_REDIRECT_LOOP, "more than " + CrawlSettings.MAX_REDIRECTS + " redirects");
        } else {
            moveTo(next);
        }
    }

    /** The same bytes at another address are new content, because their relative links lead elsewhere. */
    private boolean isStored(ByteString digest) {
        return page.hasStored()
                && digest.equals(page.getStored().getPayloadDigest())
                && (url().toString().equals(storedUrl())
                        || WebUrl.parse(storedUrl())
                                .map(requestRules.canonicalizer::canonical)
                                .equals(Optional.of(requestRules.canonicalizer.canonical(url()))));
    }

    private String storedUrl() {
        String target = page.getStored().getTargetUrl();
        return target.isEmpty() ? page.getUrl() : target;
    }

    private void begin(long beganMs, long now) {
        fetch = Fetch.newBuilder()
                .setTimeMs(beganMs)
                .setDurationMs(Math.max(0, now - beganMs))
                .setFinalUrl(url().toString().equals(page.getUrl()) ? "" : url().toString());
    }

    private void describe(HttpResponse response, long beganMs, long now) {
        HttpHeaders headers = response.headers();
        begin(beganMs, now);
        fetch.setHttpStatus(response.status())
                .setEtag(headers.first("ETag").filter(PageFetchJob::isUsable).orElse(""))
                .setLastModified(headers.first("Last-Modified")
                        .filter(PageFetchJob::isUsable)
                        .orElse(""))
                .setLastModifiedMs(HttpTimes.epochMillis(headers, "Last-Modified"))
                .setServerDateMs(HttpTimes.epochMillis(headers, "Date"))
                .setPayloadBytes(response.payload().size())
                .setTruncated(response.truncated());
    }

    private void redirect(WebUrl target, String detail) {
        fetch.setRedirectUrl(target.toString());
        end(VisitStatus.VISIT_STATUS_REDIRECT, detail);
    }

    private void end(VisitStatus status, String detail) {
        done.accept(result.setPage(page).setFetch(fetch.setStatus(status).setDetail(detail)));
    }

    private static boolean isUsable(String validator) {
        return !validator.isEmpty()
                && validator.length() <= MAX_VALIDATOR_LENGTH
                && validator.chars().noneMatch(c -> c < ' ');
    }
}
