package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;

/** A web that answers requests in virtual time. */
public interface VirtualWeb {
    HttpResponse answer(WebUrl url, HttpHeaders request, long now);
}
