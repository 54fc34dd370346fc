package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Throwables;
import dev.perennial.internal.core.url.WebUrl;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.security.auth.x500.X500Principal;

/**
 * Leaves every verdict to the JDK, but adds the intermediate certificates that a server leaves out. The JDK's own way to fetch
 * them would block, and would bypass the address guard and the proxy.
 */
final class ChainCompleter extends X509ExtendedTrustManager {
    private static final int MAX_CHAIN = 10;
    private static final String AUTHORITY_INFO_ACCESS = "1.3.6.1.5.5.7.1.1";
    /** In DER: the identifier id-ad-caIssuers (RFC 5280, section 4.2.2.1), and the tag of a URI. */
    private static final String CA_ISSUERS = new String(HexFormat.of().parseHex("06082b0601050507300286"), ISO_8859_1);

    private static final char LENGTH_IN_NEXT_BYTE = 0x81;

    /** The chain may be sound once the certificate at this URL is known. */
    private static final class MissingIssuerException extends CertificateException {
        private static final long serialVersionUID = 1L;

        private final String location;

        MissingIssuerException(WebUrl location) {
            super("the server leaves out the certificate at " + location);
            this.location = location.toString();
        }
    }

    private final X509ExtendedTrustManager jdk;
    private final IssuerCache issuers;
    private final Set<X500Principal> authorities;

    ChainCompleter(X509ExtendedTrustManager jdk, IssuerCache issuers) {
        this.jdk = jdk;
        this.issuers = issuers;
        authorities = Stream.of(jdk.getAcceptedIssuers())
                .map(X509Certificate::getSubjectX500Principal)
                .collect(Collectors.toSet());
    }

    /** What to download, if that may mend a failed handshake. */
    static Optional<WebUrl> missingIssuer(Throwable failure) {
        return Throwables.getCausalChain(failure).stream()
                .flatMap(cause -> cause instanceof MissingIssuerException missing
                        ? WebUrl.parse(missing.location).stream()
                        : Stream.empty())
                .findFirst();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] sent, String authType, SSLEngine engine)
            throws CertificateException {
        try {
            jdk.checkServerTrusted(sent, authType, engine);
        } catch (CertificateException refused) {
            List<X509Certificate> completed = complete(List.of(sent));
            if (List.of(sent).containsAll(completed)) {
                throw refused;
            }
            jdk.checkServerTrusted(completed.toArray(X509Certificate[]::new), authType, engine);
        }
    }

    /** From the server's own certificate upwards, as far as a trusted authority or as issuers can be found. */
    private List<X509Certificate> complete(List<X509Certificate> sent) throws MissingIssuerException {
        X509Certificate last = sent.get(0);
        List<X509Certificate> chain = new ArrayList<>(List.of(last));
        while (chain.size() < MAX_CHAIN
                && !authorities.contains(last.getIssuerX500Principal())
                && !last.getIssuerX500Principal().equals(last.getSubjectX500Principal())) {
            Optional<X509Certificate> issuer = issuerAmong(sent, last);
            Optional<WebUrl> location = issuerLocation(last);
            if (issuer.isEmpty() && location.isPresent()) {
                issuer = issuerAmong(
                        issuers.get(location.get()).orElseThrow(() -> new MissingIssuerException(location.get())),
                        last);
            }
            if (issuer.isEmpty()) {
                break;
            }
            last = issuer.get();
            chain.add(last);
        }
        return chain;
    }

    /** An authority may offer its certificate as signed by several others. */
    private Optional<X509Certificate> issuerAmong(List<X509Certificate> candidates, X509Certificate certificate) {
        return candidates.stream()
                .filter(candidate -> candidate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal()))
                .max(Comparator.comparing(candidate -> authorities.contains(candidate.getIssuerX500Principal())));
    }

    /** Only plain HTTP, as HTTPS could need yet another certificate. The JDK has no public reader for this extension. */
    private static Optional<WebUrl> issuerLocation(X509Certificate certificate) {
        byte[] extension = certificate.getExtensionValue(AUTHORITY_INFO_ACCESS);
        String der = extension == null ? "" : new String(extension, ISO_8859_1);
        for (int found = der.indexOf(CA_ISSUERS); found >= 0; found = der.indexOf(CA_ISSUERS, found + 1)) {
            int at = found + CA_ISSUERS.length();
            at += at < der.length() && der.charAt(at) == LENGTH_IN_NEXT_BYTE ? 1 : 0;
            if (at < der.length() && at + der.charAt(at) < der.length()) {
                Optional<WebUrl> url = WebUrl.parse(der.substring(at + 1, at + 1 + der.charAt(at)))
                        .filter(parsed -> !parsed.isHttps());
                if (url.isPresent()) {
                    return url;
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return jdk.getAcceptedIssuers();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        jdk.checkServerTrusted(chain, authType, socket);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        jdk.checkServerTrusted(chain, authType);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        jdk.checkClientTrusted(chain, authType, engine);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        jdk.checkClientTrusted(chain, authType, socket);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        jdk.checkClientTrusted(chain, authType);
    }
}
