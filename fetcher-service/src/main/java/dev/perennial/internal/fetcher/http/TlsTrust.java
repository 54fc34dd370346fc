package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Which servers TLS accepts: those with a certificate for their name from a trusted authority. */
public final class TlsTrust {
    private TlsTrust() {}

    /** Throws {@link InputException} if a file of extra authorities cannot be used. */
    public static ClientSSLOptions options(List<String> caFiles, Duration timeout) {
        ClientSSLOptions options = new ClientSSLOptions()
                .setHostnameVerificationAlgorithm("HTTPS")
                .setSslHandshakeTimeout(timeout.toMillis())
                .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS);
        List<Certificate> extra = new ArrayList<>();
        caFiles.forEach(file -> extra.addAll(read(file)));
        return extra.isEmpty() ? options : options.setTrustOptions(TrustOptions.wrap(defaultsAnd(extra)));
    }

    private static TrustManagerFactory defaultsAnd(List<Certificate> extra) {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            List<Certificate> all = new ArrayList<>(extra);
            all.addAll(List.of(((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()));
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate : all) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            factory.init(store);
            return factory;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("the JDK's trusted certificates cannot be loaded", e);
        }
    }

    private static List<Certificate> read(String file) {
        String subject = "--trust-ca: " + PrintableText.of(file);
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            List<Certificate> found =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
            if (found.isEmpty()) {
                throw new CertificateException("empty");
            }
            return found;
        } catch (IOException | InvalidPathException e) {
            throw new InputException(subject + " cannot be read", e);
        } catch (CertificateException e) {
            throw new InputException(subject + " holds no PEM certificate", e);
        }
    }
}
