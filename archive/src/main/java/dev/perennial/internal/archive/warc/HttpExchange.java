package dev.perennial.internal.archive.warc;

/**
 * A GET and its response, ready to be archived.
 *
 * @param timeMs when the request began
 * @param address the server's IP address; empty if unknown, as through a proxy
 * @param requestHeaders those that may be archived
 */
public record HttpExchange(
        String url,
        String pathAndQuery,
        long timeMs,
        String address,
        HttpHeaders requestHeaders,
        HttpResponse response) {}
