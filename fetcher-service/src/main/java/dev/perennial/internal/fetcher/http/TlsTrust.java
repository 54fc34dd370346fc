package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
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
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;

/** The authorities that are trusted. */
final class TlsTrust {
    private TlsTrust() {}

    static X509ExtendedTrustManager defaultsAnd(List<Certificate> extra) {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            if (extra.isEmpty()) {
                return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
            }
            List<Certificate> all = new ArrayList<>(extra);
            all.addAll(List.of(((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()));
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate : all) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            factory.init(store);
            return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("the JDK's trusted certificates cannot be loaded", e);
        }
    }

    /** Throws {@link InputException} if the file cannot be used. */
    static List<Certificate> read(String file) {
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
