package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.ByteStreams;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.net.KeyPairs;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.X509KeyManager;

/** The console's certificate chain and private key, checked to belong together. No message quotes either file. */
public final class TlsIdentity {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----");
    private static final Pattern KEY =
            Pattern.compile("-----BEGIN ((?:RSA |EC )?PRIVATE KEY)-----[^-]*-----END \\1-----");

    private final PemKeyCertOptions options;

    private TlsIdentity(PemKeyCertOptions options) {
        this.options = options;
    }

    /** Throws an {@link InputException} that names the flag, the file and what is wrong. Both may be the same file. */
    public static TlsIdentity read(Path certificateFile, Path keyFile) {
        String aboutCertificate = "--http-cert: " + certificateFile;
        String aboutKey = "--http-key: " + keyFile;
        String chain = blocks(CERTIFICATE, textOf("--http-cert", certificateFile));
        PublicKey publicKey = publicKeyOf(chain, aboutCertificate);
        String keyText = textOf("--http-key", keyFile);
        if (keyText.contains("BEGIN ENCRYPTED") || keyText.contains("Proc-Type: 4,ENCRYPTED")) {
            throw new InputException(aboutKey + " is encrypted; decrypt it with 'openssl pkey'");
        }
        String key = KEY.matcher(keyText)
                .results()
                .findFirst()
                .orElseThrow(() -> new InputException(aboutKey + " holds no PEM private key"))
                .group();
        PemKeyCertOptions options =
                new PemKeyCertOptions().setCertValue(Buffer.buffer(chain)).setKeyValue(Buffer.buffer(key));
        String mismatch = aboutKey + " is not the key of the first certificate in " + certificateFile;
        if (!KeyPairs.belongTogether(privateKeyOf(options, aboutKey, mismatch), publicKey)) {
            throw new InputException(mismatch);
        }
        return new TlsIdentity(options);
    }

    PemKeyCertOptions options() {
        return options;
    }

    private static String blocks(Pattern kind, String pem) {
        return kind.matcher(pem).results().map(MatchResult::group).collect(Collectors.joining("\n"));
    }

    private static PublicKey publicKeyOf(String chain, String subject) {
        PublicKey key;
        try {
            key =
                    CertificateFactory.getInstance("X.509")
                            .generateCertificates(new ByteArrayInputStream(chain.getBytes(ISO_8859_1)))
                            .stream()
                            .findFirst()
                            .orElseThrow(() -> new InputException(subject + " holds no PEM certificate"))
                            .getPublicKey();
        } catch (CertificateException e) {
            throw new InputException(subject + " holds a damaged certificate", e);
        }
        if (!key.getAlgorithm().equals("RSA") && !key.getAlgorithm().equals("EC")) {
            throw new InputException(subject + " is for an " + key.getAlgorithm() + " key; use RSA or EC");
        }
        return key;
    }

    private static PrivateKey privateKeyOf(PemKeyCertOptions options, String subject, String mismatch) {
        try {
            // Vert.x is only needed to read files, and these options hold the values.
            KeyStore store = options.loadKeyStore(null);
            KeyManagerFactory managers = options.getKeyManagerFactory(null);
            return ((X509KeyManager) managers.getKeyManagers()[0])
                    .getPrivateKey(store.aliases().nextElement());
        } catch (Exception e) {
            boolean otherAlgorithm = String.valueOf(e.getMessage()).contains("does not match");
            throw new InputException(
                    otherAlgorithm ? mismatch : subject + " is damaged, or is not an RSA or EC key", e);
        }
    }

    private static String textOf(String flag, Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            byte[] bytes = ByteStreams.toByteArray(ByteStreams.limit(in, MAX_FILE_BYTES + 1));
            if (bytes.length > MAX_FILE_BYTES) {
                throw new InputException(flag + ": " + file + " is larger than 1 MiB");
            }
            return new String(bytes, ISO_8859_1);
        } catch (IOException e) {
            throw new InputException(flag + ": cannot read " + e.getMessage(), e);
        }
    }
}
