package dev.perennial.internal.fetcher.http;

import com.google.common.base.Suppliers;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;

/** How TLS is spoken to each host. Safe for use by several threads. */
public final class TlsClient {
    static final String HTTP_1 = "http/1.1";
    static final String HTTP_2 = "h2";

    /** Each has a context of its own, so that a session is never resumed under other rules than it was made by. */
    private record Rules(Optional<String> identityOf, boolean anyCertificate) {}

    private final IssuerCache issuers = new IssuerCache();
    private final Map<String, KeyManager[]> identities = new HashMap<>();
    private final Map<Rules, SSLContext> contexts = new ConcurrentHashMap<>();
    private final Supplier<ChainCompleter> trust;
    private volatile boolean loaded;

    /** Throws {@link InputException} if one of the files cannot be used. */
    public TlsClient(List<String> caFiles, List<ClientCertificate> clientCertificates) {
        List<Certificate> extra =
                caFiles.stream().flatMap(file -> TlsTrust.read(file).stream()).toList();
        trust = Suppliers.memoize(() -> new ChainCompleter(TlsTrust.defaultsAnd(extra), issuers));
        clientCertificates.forEach(identity -> identities.put(identity.host(), identity.load()));
    }

    /** Reads a host that a setting names. */
    public static String host(String text) {
        return WebUrl.parse("https://" + text.strip())
                .filter(url -> text.strip().matches("[^/:@*?#]+|\\[[^]]+]"))
                .map(WebUrl::host)
                .orElseThrow(() -> new InputException(
                        "'" + PrintableText.of(text, 80) + "' is not a host without scheme, port or wildcard"));
    }

    IssuerCache issuers() {
        return issuers;
    }

    boolean isLoaded() {
        return loaded;
    }

    /** Reads the JDK's authorities, which takes too long for an event loop and is wasted on a crawl without HTTPS. */
    TlsClient load() {
        contexts.computeIfAbsent(new Rules(Optional.empty(), false), this::contextOf)
                .createSSLEngine();
        loaded = true;
        return this;
    }

    SSLEngine engineFor(WebUrl url, boolean anyCertificate, boolean offerHttp2) {
        Rules rules = new Rules(Optional.of(url.host()).filter(identities::containsKey), anyCertificate);
        SSLEngine engine = contexts.computeIfAbsent(rules, this::contextOf)
                .createSSLEngine(AddressResolver.withoutBrackets(url.host()), url.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm(anyCertificate ? "" : "HTTPS");
        parameters.setApplicationProtocols(offerHttp2 ? new String[] {HTTP_2, HTTP_1} : new String[] {HTTP_1});
        engine.setSSLParameters(parameters);
        return engine;
    }

    private SSLContext contextOf(Rules rules) {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    rules.identityOf().map(identities::get).orElse(null),
                    rules.anyCertificate()
                            ? InsecureTrustManagerFactory.INSTANCE.getTrustManagers()
                            : new TrustManager[] {trust.get()},
                    null);
            // Each session keeps its chain of certificates.
            context.getClientSessionContext().setSessionCacheSize(2_000);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has TLS", e);
        }
    }
}
