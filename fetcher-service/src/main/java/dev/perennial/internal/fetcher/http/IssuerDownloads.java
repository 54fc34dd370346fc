package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Downloads missing certificates as any request is made: past the address guard, and through the proxy. Used on one event loop. */
final class IssuerDownloads {
    private static final int MAX_BYTES = 32 << 10;
    private static final int MAX_REDIRECTS = 3;
    private static final long FAILURE_KEPT_MS = 10_000;

    /** Whether an address may be private depends on who asks. */
    private record Download(String location, Optional<String> privateHost) {}

    private final HttpFetcher fetcher;
    private final IssuerCache cache;
    /** The bodies are small, so none waits for memory. */
    private final BodyMemory memory = new BodyMemory(Long.MAX_VALUE, 0, 0);
    /** Those under way and those that have just failed, which all sites of one authority share. */
    private final Map<Download, Future<Void>> recent = new HashMap<>();

    IssuerDownloads(HttpFetcher fetcher, IssuerCache cache) {
        this.fetcher = fetcher;
        this.cache = cache;
    }

    /** Puts the certificates into the cache, within the time of the request that needs them. */
    Future<Void> fetch(WebUrl location, FetchRequest needing) {
        Download download = new Download(
                location.toString(), Optional.of(needing.url().host()).filter(host -> needing.privateAllowed()));
        Future<Void> shared = recent.get(download);
        if (shared != null) {
            return shared;
        }
        Future<Void> done = get(location, download, needing, MAX_REDIRECTS)
                .onSuccess(certificates -> cache.put(location, certificates))
                .<Void>mapEmpty()
                .recover(failure -> Future.failedFuture(new CertificateException(
                        "the server leaves out the certificate at " + location + ": " + failure.getMessage())));
        recent.put(download, done);
        return done.onSuccess(cached -> recent.remove(download))
                .onFailure(failure ->
                        fetcher.context().owner().setTimer(FAILURE_KEPT_MS, timer -> recent.remove(download)));
    }

    private Future<List<X509Certificate>> get(WebUrl url, Download download, FetchRequest needing, int redirectsLeft) {
        HttpHeaders headers = HttpHeaders.of(
                "Host",
                url.authority(),
                "User-Agent",
                needing.headers().first("User-Agent").orElse(""),
                "Connection",
                "close");
        // That a seed's host may be private says nothing about the hosts that its certificate names.
        boolean privateAllowed =
                download.privateHost().filter(url.host()::equals).isPresent();
        Promise<FetchReply> replied = Promise.promise();
        fetcher.start(
                new FetchRequest(
                        url,
                        headers,
                        HttpHeaders.NONE,
                        Optional.empty(),
                        privateAllowed,
                        false,
                        MAX_BYTES,
                        needing.sendByMs(),
                        needing.timeoutAtMs(),
                        needing.deadlineMs()),
                memory.open(),
                replied::complete);
        return replied.future().compose(reply -> {
            if (!(reply instanceof FetchReply.Answered answer)) {
                return Future.failedFuture(
                        reply instanceof FetchReply.Refused refused
                                ? refused.detail()
                                : reply instanceof FetchReply.Failed failed ? failed.detail() : "no answer came");
            }
            HttpResponse response = answer.response();
            return response.headers()
                    .first("Location")
                    .flatMap(url::resolve)
                    .filter(target -> response.status() / 100 == 3 && redirectsLeft > 0 && !target.isHttps())
                    .map(target -> get(target, download, needing, redirectsLeft - 1))
                    .orElseGet(() -> certificatesOf(response));
        });
    }

    /** DER, PEM or PKCS #7. */
    private static Future<List<X509Certificate>> certificatesOf(HttpResponse response) {
        if (response.status() != 200) {
            return Future.failedFuture("HTTP " + response.status());
        }
        try {
            List<X509Certificate> certificates =
                    CertificateFactory.getInstance("X.509")
                            .generateCertificates(response.payload().newInput())
                            .stream()
                            .map(X509Certificate.class::cast)
                            .toList();
            return certificates.isEmpty() ? Future.failedFuture("it is empty") : Future.succeededFuture(certificates);
        } catch (CertificateException e) {
            return Future.failedFuture("it is no certificate");
        }
    }
}
