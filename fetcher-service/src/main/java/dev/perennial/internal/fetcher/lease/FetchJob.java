package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Optional;

/** The fetch of one page or robots.txt, or a login, with its redirects. It ends by handing its result to the lease. */
abstract class FetchJob {
    private final int maxBody;
    private WebUrl url;

    FetchJob(WebUrl url, int maxBody) {
        this.url = url;
        this.maxBody = maxBody;
    }

    /** What to request next. */
    WebUrl url() {
        return url;
    }

    final void moveTo(WebUrl next) {
        url = next;
    }

    int maxBody() {
        return maxBody;
    }

    /** For the next request, besides those of every request. */
    HttpHeaders headers() {
        return HttpHeaders.NONE;
    }

    /** What to post with it, if anything. */
    Optional<String> form() {
        return Optional.empty();
    }

    /** Takes the response to {@link #url}. Unless that ends the job, it has a new URL. */
    abstract void answered(HttpExchange http, long now);

    abstract void failed(VisitStatus status, String detail, long beganMs, long now);

    /** Ends the job between two hops, so that the rest of the chain can be taken up elsewhere. */
    abstract void handOver();
}
