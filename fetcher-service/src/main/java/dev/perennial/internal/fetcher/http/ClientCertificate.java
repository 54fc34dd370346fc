package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.net.KeyPairs;
import dev.perennial.internal.core.text.PrintableText;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import javax.net.ssl.KeyManager;
import javax.net.ssl.X509KeyManager;

/** A PEM file with a chain of certificates and its private key, which is shown to one host only. */
public record ClientCertificate(String host, String file) {
    private static final int MAX_FILE_BYTES = 1 << 20;

    public static ClientCertificate parse(String text) {
        String[] parts = text.strip().split("\\s+", 2);
        if (parts.length < 2) {
            throw new InputException("expected a host and a file, such as 'intranet.example.org client.pem'");
        }
        return new ClientCertificate(TlsClient.host(parts[0]), parts[1]);
    }

    /** Throws {@link InputException} if the file cannot be used. No message quotes it. */
    KeyManager[] load() {
        String pem = read();
        if (pem.contains("BEGIN ENCRYPTED") || pem.contains(",ENCRYPTED")) {
            throw problem("has an encrypted key; decrypt it with 'openssl pkey'");
        }
        if (!pem.contains("BEGIN CERTIFICATE-") || !pem.contains("PRIVATE KEY-")) {
            throw problem(
                    "must hold a PEM certificate and its private key; 'openssl pkcs12 -nodes' converts a .p12 file");
        }
        PemKeyCertOptions options =
                new PemKeyCertOptions().setCertValue(Buffer.buffer(pem)).setKeyValue(Buffer.buffer(pem));
        KeyManager[] managers;
        String alias;
        try {
            // Vert.x is only needed to read files, and these options hold the values.
            managers = options.getKeyManagerFactory(null).getKeyManagers();
            alias = options.loadKeyStore(null).aliases().nextElement();
        } catch (Exception e) {
            throw problem("is damaged, or has no RSA or EC key of its first certificate");
        }
        X509KeyManager keys = (X509KeyManager) managers[0];
        if (!KeyPairs.belongTogether(keys.getPrivateKey(alias), keys.getCertificateChain(alias)[0].getPublicKey())) {
            throw problem("has a key that is not that of its first certificate");
        }
        return managers;
    }

    private String read() {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1);
        } catch (IOException | InvalidPathException e) {
            throw problem("cannot be read");
        }
    }

    private InputException problem(String what) {
        return new InputException("--client-cert: " + PrintableText.of(file) + " " + what);
    }
}
