package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Optional;

/**
 * One request to make.
 *
 * @param headers those that may be archived
 * @param secretHeaders to be sent as well, and never archived or logged
 * @param form the URL-encoded body of a POST, which is as secret; without one it is a GET
 * @param anyCertificate the server's certificate is not checked
 * @param maxBody where the body of a 2xx is cut
 * @param sendByMs once this has passed, as it may while connecting, the request must not go out
 * @param timeoutAtMs the request has timed out at this moment
 * @param deadlineMs the end of the lease, at which the request is aborted whatever else holds
 */
public record FetchRequest(
        WebUrl url,
        HttpHeaders headers,
        HttpHeaders secretHeaders,
        Optional<String> form,
        boolean privateAllowed,
        boolean anyCertificate,
        int maxBody,
        long sendByMs,
        long timeoutAtMs,
        long deadlineMs) {
    private static final int MAX_ERROR_BODY = 32 << 10;

    /** The bodies of errors and redirects are archived, but are worth little room. */
    public int bodyLimit(int status) {
        return status / 100 == 2 ? maxBody : Math.min(maxBody, MAX_ERROR_BODY);
    }

    public String method() {
        return form.isPresent() ? "POST" : "GET";
    }

    @Override
    public String toString() {
        return method() + " " + url;
    }
}
