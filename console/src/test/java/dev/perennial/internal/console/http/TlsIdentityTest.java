package dev.perennial.internal.console.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.testkit.PemIdentity;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsIdentityTest {
    private static Path files;

    @BeforeAll
    static void makeFiles(@TempDir Path directory) throws Exception {
        files = directory;
        PemIdentity own = PemIdentity.create(files, "EC");
        PemIdentity.create(files, "RSA");
        PemIdentity.create(files.resolve("other"), "EC");
        String key = Files.readString(own.key());
        String certificate = Files.readString(own.certificate());
        Files.writeString(files.resolve("both.pem"), key + "A comment\n" + certificate);
        Files.writeString(files.resolve("encrypted.key"), key.replace("PRIVATE", "ENCRYPTED PRIVATE"));
        Files.writeString(files.resolve("cut.key"), key.replaceFirst("\n.{20}", "\n"));
        Files.writeString(files.resolve("cut.crt"), certificate.replaceFirst("\n.{20}", "\n"));
    }

    @Test
    void takesBothKindsOfKeyAndOneFileForBoth() {
        assertThat(read("RSA.crt", "RSA.key").options().getKeyValues()).hasSize(1);
        assertThat(read("both.pem", "both.pem").options().getCertValue().toString())
                .doesNotContain("KEY");
    }

    @ParameterizedTest
    @CsvSource({
        "absent.crt, EC.key, --http-cert: cannot read .*absent.crt.*",
        "EC.crt, other, --http-key: cannot read .*other.*",
        "EC.key, EC.crt, --http-cert: .*EC.key holds no PEM certificate",
        "cut.crt, EC.key, --http-cert: .*cut.crt holds a damaged certificate",
        "EC.crt, EC.crt, --http-key: .*EC.crt holds no PEM private key",
        "EC.crt, encrypted.key, --http-key: .*encrypted.key is encrypted.*",
        "EC.crt, cut.key, --http-key: .*cut.key is damaged.*",
        "EC.crt, other/EC.key, --http-key: .* is not the key of the first certificate in .*EC.crt",
        "EC.crt, RSA.key, --http-key: .* is not the key of the first certificate in .*EC.crt"
    })
    void aBadFileIsNamedWithItsFault(String certificate, String key, String message) {
        assertThatThrownBy(() -> read(certificate, key))
                .isInstanceOf(InputException.class)
                .hasMessageMatching(message);
    }

    private static TlsIdentity read(String certificate, String key) {
        return TlsIdentity.read(files.resolve(certificate), files.resolve(key));
    }
}
