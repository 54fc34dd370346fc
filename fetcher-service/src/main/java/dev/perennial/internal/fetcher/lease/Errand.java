package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.Headers;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.VisitStatus;

/** One page or robots.txt on its way along its redirects. It ends by handing its result to the lease. */
interface Errand {
    /** What to request next. */
    WebUrl url();

    Headers validators();

    int maxBody();

    /** Takes the response to {@link #url}. Unless that ends the errand, it has a new URL. */
    void answered(HttpExchange http, long now);

    void failed(VisitStatus status, String detail, long beganMs, long now);

    /** Ends the errand between two hops, so that the rest of the chain can be taken up elsewhere. */
    void handOver();
}
