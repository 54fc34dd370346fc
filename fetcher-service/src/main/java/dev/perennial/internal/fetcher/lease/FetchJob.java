package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.VisitStatus;

/** The fetch of one page or robots.txt, with its redirects. It ends by handing its result to the lease. */
abstract class FetchJob {
    private final int maxBody;
    private WebUrl url;

    FetchJob(WebUrl url, int maxBody) {
        this.url = url;
        this.maxBody = maxBody;
    }

    /** What to request next. */
    final WebUrl url() {
        return url;
    }

    final void moveTo(WebUrl next) {
        url = next;
    }

    final int maxBody() {
        return maxBody;
    }

    HttpHeaders validators() {
        return HttpHeaders.NONE;
    }

    /** Takes the response to {@link #url}. Unless that ends the job, it has a new URL. */
    abstract void answered(HttpExchange http, long now);

    abstract void failed(VisitStatus status, String detail, long beganMs, long now);

    /** Ends the job between two hops, so that the rest of the chain can be taken up elsewhere. */
    abstract void handOver();
}
