package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.robots.RobotsFiles;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Fetches one robots.txt (RFC 9309, section 2.3.1), and archives each response. */
final class RobotsFetchJob extends FetchJob {
    private final RobotsJob job;
    private final int maxUrlLength;
    private final BiConsumer<RobotsResult, FetchResult.Builder> whenDone;
    private final WarcRecords records;
    private final FetchResult.Builder archived = FetchResult.newBuilder().setRobots(true);
    private int redirects;

    RobotsFetchJob(
            RobotsJob job,
            WebUrl url,
            RequestRules requestRules,
            WarcRecords records,
            BiConsumer<RobotsResult, FetchResult.Builder> whenDone) {
        super(url, RobotsFiles.MAX_BYTES);
        this.job = job;
        this.redirects = job.getRedirects();
        this.maxUrlLength = requestRules.maxUrlLength;
        this.records = records;
        this.whenDone = whenDone;
        archived.getPageBuilder().setUrl(url.toString());
    }

    @Override
    void answered(HttpExchange http, long now) {
        HttpResponse response = http.response();
        int status = response.status();
        archive(http, now);
        if (RedirectTargets.isRedirect(response)) {
            follow(response);
        } else if (status / 100 == 2) {
            RobotsFiles.parse(url(), response)
                    .ifPresentOrElse(
                            rules -> found(rules.toBuilder()), () -> unreachable("the compressed file is damaged"));
        } else if (status / 100 == 4 && status != 429) {
            found(RobotsRules.newBuilder());
        } else {
            unreachable("HTTP " + status);
        }
    }

    @Override
    void failed(VisitStatus status, String detail, long beganMs, long now) {
        unreachable(detail);
    }

    @Override
    void handOver() {
        end(result().setRedirect(job.toBuilder().setUrl(url().toString()).setRedirects(redirects))
                .build());
    }

    private void archive(HttpExchange http, long now) {
        HttpResponse response = http.response();
        int status = response.status();
        archived.addExchanges(records.response(http, WarcRecords.digest(response.payload())))
                .setFetch(Fetch.newBuilder()
                        .setTimeMs(http.timeMs())
                        .setDurationMs(Math.max(0, now - http.timeMs()))
                        .setHttpStatus(status)
                        .setStatus(
                                status / 100 == 2
                                        ? VisitStatus.VISIT_STATUS_CONTENT
                                        : RedirectTargets.isRedirect(response)
                                                ? VisitStatus.VISIT_STATUS_REDIRECT
                                                : status == 404 || status == 410
                                                        ? VisitStatus.VISIT_STATUS_GONE
                                                        : VisitStatus.VISIT_STATUS_HTTP_ERROR)
                        .setRedirectUrl(RedirectTargets.target(url(), response)
                                .map(WebUrl::toString)
                                .orElse(""))
                        .setFinalUrl(http.url().equals(archived.getPage().getUrl()) ? "" : http.url())
                        .setPayloadBytes(response.payload().size())
                        .setTruncated(response.truncated()));
    }

    private void end(RobotsResult result) {
        whenDone.accept(result, archived);
    }

    private void follow(HttpResponse response) {
        Optional<WebUrl> target = RedirectTargets.target(url(), response)
                .filter(next -> next.toString().length() <= maxUrlLength);
        if (target.isEmpty() || redirects >= CrawlSettings.MAX_REDIRECTS) {
            found(RobotsRules.newBuilder());
            return;
        }
        boolean sameHost = target.get().host().equals(url().host());
        moveTo(target.get());
        redirects++;
        if (!sameHost) {
            handOver();
        }
    }

    private void found(RobotsRules.Builder rules) {
        end(result().setRules(rules.setOrigin(job.getOrigin())).build());
    }

    private void unreachable(String why) {
        end(result().setUnreachable(why).build());
    }

    private RobotsResult.Builder result() {
        return RobotsResult.newBuilder().setJob(job);
    }
}
