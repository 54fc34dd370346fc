package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpResponse;
import java.net.InetAddress;
import java.util.List;

/** How a {@link FetchRequest} ended. */
public sealed interface FetchReply {
    /** A whole response, or one cut at the body limit. The server's address is empty if it is not known. */
    record Answered(HttpResponse response, String address) implements FetchReply {}

    /** A look-up found these allowed addresses, at least one. Nothing was sent. */
    record Resolved(List<InetAddress> addresses) implements FetchReply {}

    /** DNS, the connection, TLS or the protocol failed. */
    record Failed(String detail) implements FetchReply {}

    /** The request's timeout or the lease's deadline came first. */
    record TimedOut() implements FetchReply {}

    /** The address guard allows none of the host's addresses. Nothing was sent. */
    record Refused(String detail) implements FetchReply {}

    /** A kept connection turned out to be closed, or the like, and the request is to be made again. The server may have seen the request, but is not to blame. */
    record Stale() implements FetchReply {}

    /** The fetcher gave up for reasons of its own, before or after sending. */
    record Abandoned(boolean sent) implements FetchReply {}
}
