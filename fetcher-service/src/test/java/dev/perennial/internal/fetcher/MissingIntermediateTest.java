package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that sends its own certificate alone. That names where on ca.localhost its issuer's is. */
class MissingIntermediateTest {
    private static final char[] PASSWORD = "password".toCharArray();
    private static final ScriptedServer AUTHORITY = new ScriptedServer();

    private static ScriptedServer site;
    private static String intermediate;
    private static Settings trusting;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        Path keys = directory.resolve("keys.p12");
        makeKey(keys, "root -dname CN=root -ext bc:c");
        makeKey(keys, "middle -dname CN=middle -ext bc:c -signer root");
        makeKey(
                keys,
                "site -dname CN=site -signer middle -ext san=dns:site.localhost,dns:ca.localhost -ext aia=ocsp:uri:"
                        + AUTHORITY.url("/ocsp") + ",caIssuers:uri:" + AUTHORITY.url("ca.localhost", "/middle.cer"));
        KeyStore store = KeyStore.getInstance(keys.toFile(), PASSWORD);
        intermediate = new String(store.getCertificate("middle").getEncoded(), ISO_8859_1);
        trusting = Settings.DEFAULTS.with(
                FetcherSettings.TRUST_CA,
                Files.write(
                                directory.resolve("root.cer"),
                                store.getCertificate("root").getEncoded())
                        .toString());

        KeyStore own = KeyStore.getInstance("PKCS12");
        own.load(null, null);
        own.setKeyEntry(
                "site", store.getKey("site", PASSWORD), PASSWORD, new Certificate[] {store.getCertificate("site")});
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(own, PASSWORD);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(managers.getKeyManagers(), null, null);
        site = new ScriptedServer(tls.getServerSocketFactory(), "127.0.0.1")
                .otherwise(call -> call.respond(200, "page", "Connection: close"));
    }

    @AfterAll
    static void stop() throws IOException {
        site.close();
        AUTHORITY.close();
    }

    @BeforeEach
    void serveTheIntermediate() {
        AUTHORITY
                .on("/middle.cer", call -> call.redirect("/moved.cer"))
                .on("/moved.cer", call -> call.respond(200, intermediate));
    }

    @Test
    void itIsFetchedOnceWithoutTheSitesSecretsAndTheNameIsStillChecked() {
        int before = AUTHORITY.calls().size();
        try (FetcherFixture fixture = new FetcherFixture(
                allowing(trusting).with(FetcherSettings.SITE_HEADER, "site.localhost X-Key: hush"))) {
            assertThat(fixture.visit(https("site.localhost")).fetch().getStatus())
                    .isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(fixture.visit(https("other.localhost")).fetch().getDetail())
                    .startsWith("TLS certificate: No subject alternative DNS name");
        }
        assertThat(AUTHORITY.calls().stream().skip(before))
                .map(call -> call.target() + call.header("X-Key"))
                .containsExactly("/middle.cer", "/moved.cer");
    }

    @Test
    void itIsNotFetchedFromAPrivateAddressOfAnotherHost() {
        int before = AUTHORITY.calls().size();
        try (FetcherFixture fixture = new FetcherFixture(trusting)) {
            assertThat(fixture.visit(https("site.localhost")).fetch().getDetail())
                    .contains("leaves out the certificate at", "allow it with --allow-net");
            assertThat(AUTHORITY.calls()).hasSize(before);

            assertThat(fixture.visit(https("ca.localhost")).fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
        }
    }

    @Test
    void whatIsFetchedIsNoAuthority() {
        try (FetcherFixture fixture = new FetcherFixture(allowing(Settings.DEFAULTS))) {
            assertThat(fixture.visit(https("site.localhost")).fetch().getDetail())
                    .startsWith("TLS certificate: unable to find valid certification path");
        }
    }

    @Test
    void aDownloadThatIsNoCertificateIsNamed() {
        AUTHORITY.on("/middle.cer", call -> call.html("<p>Sorry"));
        try (FetcherFixture fixture = new FetcherFixture(allowing(trusting))) {
            assertThat(fixture.visit(https("site.localhost")).fetch().getDetail())
                    .endsWith("/middle.cer: it is no certificate");
        }
    }

    private static Settings allowing(Settings settings) {
        return settings.with(ScopeSettings.ALLOW_NET, "127.0.0.1/32");
    }

    private static String https(String host) {
        return "https://" + host + ":" + site.port() + "/";
    }

    private static void makeKey(Path store, String aliasAndOptions) throws IOException, InterruptedException {
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        keytool.addAll(List.of(
                ("-J-XX:TieredStopAtLevel=1 -genkeypair -storepass password -keyalg EC -alias " + aliasAndOptions)
                        .split(" ")));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    }
}
