package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.robots.RobotsFiles;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Optional;
import java.util.function.Consumer;

/** Fetches one robots.txt (RFC 9309, section 2.3.1). */
final class RobotsFetchJob extends FetchJob {
    private final RobotsJob job;
    private final int maxUrlLength;
    private final Consumer<RobotsResult> done;

    private int redirects;

    RobotsFetchJob(RobotsJob job, WebUrl url, RequestRules requestRules, Consumer<RobotsResult> done) {
        super(url, RobotsFiles.MAX_BYTES);
        this.job = job;
        this.redirects = job.getRedirects();
        this.maxUrlLength = requestRules.maxUrlLength;
        this.done = done;
    }

    @Override
    void answered(HttpExchange http, long now) {
        HttpResponse response = http.response();
        int status = response.status();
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
        done.accept(
                result().setRedirect(job.toBuilder().setUrl(url().toString()).setRedirects(redirects))
                        .build());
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
        done.accept(result().setRules(rules.setOrigin(job.getOrigin())).build());
    }

    private void unreachable(String why) {
        done.accept(result().setUnreachable(why).build());
    }

    private RobotsResult.Builder result() {
        return RobotsResult.newBuilder().setJob(job);
    }
}
