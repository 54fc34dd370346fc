package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * A self-signed certificate for 127.0.0.1 and its key, as PEM files.
 *
 * @param trusting for a client that trusts only this certificate
 */
public record PemIdentity(Path certificate, Path key, SSLContext trusting) {
    private static final String PASSWORD = "password";

    /** Takes an algorithm as keytool names it, and names the files after it. */
    public static PemIdentity create(Path directory, String algorithm)
            throws IOException, InterruptedException, GeneralSecurityException {
        Path keys = Files.createDirectories(directory).resolve(algorithm + ".p12");
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", keys.toString()));
        keytool.addAll(List.of(("-genkeypair -alias own -dname CN=test -ext san=ip:127.0.0.1 -storepass " + PASSWORD
                        + " -keyalg " + algorithm)
                .split(" ")));
        if (new ProcessBuilder(keytool).start().waitFor() != 0) {
            throw new IOException("keytool failed");
        }
        KeyStore store = KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return new PemIdentity(
                write(
                        directory.resolve(algorithm + ".crt"),
                        "CERTIFICATE",
                        store.getCertificate("own").getEncoded()),
                write(
                        directory.resolve(algorithm + ".key"),
                        "PRIVATE KEY",
                        store.getKey("own", PASSWORD.toCharArray()).getEncoded()),
                context);
    }

    private static Path write(Path file, String label, byte[] encoded) throws IOException {
        return Files.writeString(
                file,
                "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(encoded) + "\n-----END "
                        + label + "-----\n");
    }
}
