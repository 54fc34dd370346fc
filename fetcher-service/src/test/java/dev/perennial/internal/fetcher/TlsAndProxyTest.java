package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_NETWORK_ERROR;
import static java.lang.System.currentTimeMillis;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsAndProxyTest {
    private static final String CREDENTIALS = "Basic " + Base64.getEncoder().encodeToString("me:p@ss".getBytes(UTF_8));

    private static SSLContext serverTls;
    private static Settings trusting;

    private final ScriptedServer secure =
            new ScriptedServer(serverTls.getServerSocketFactory(), "127.0.0.1").otherwise(call -> call.html("page"));
    private final ScriptedServer plain = new ScriptedServer();

    @BeforeAll
    static void makeCertificate(@TempDir Path directory) throws Exception {
        Path keys = directory.resolve("keys.p12");
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", keys.toString()));
        keytool.addAll(List.of(("-genkeypair -alias site -storepass password -keyalg EC -dname CN=test"
                        + " -ext san=dns:site.localhost,dns:proxied.localhost")
                .split(" ")));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(keys.toFile(), "password".toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, "password".toCharArray());
        serverTls = SSLContext.getInstance("TLS");
        serverTls.init(managers.getKeyManagers(), null, null);
        String pem = "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder()
                        .encodeToString(store.getCertificate("site").getEncoded())
                + "\n-----END CERTIFICATE-----\n";
        trusting = Settings.DEFAULTS.with(
                FetcherSettings.TRUST_CA,
                Files.writeString(directory.resolve("ca.pem"), pem).toString());
    }

    @AfterEach
    void stop() throws IOException {
        secure.close();
        plain.close();
    }

    @Test
    void aTrustedCertificateForTheNameIsAccepted() throws IOException {
        secure.on("/", call -> call.html("x".repeat(3_000_000)));
        try (FetcherFixture fixture = new FetcherFixture(trusting)) {
            assertThat(fixture.visit(https("site.localhost"))
                            .response()
                            .payload()
                            .size())
                    .isEqualTo(3_000_000);
            SSLSocket socket = (SSLSocket) secure.calls().get(0).socket();
            assertThat(((ExtendedSSLSession) socket.getSession()).getRequestedServerNames())
                    .containsExactly(new SNIHostName("site.localhost"));
        }
    }

    @ParameterizedTest
    @CsvSource({"false,site.localhost", "true,other.localhost", "true,127.0.0.1"})
    void anyOtherIsRefused(boolean trusted, String host) {
        try (FetcherFixture fixture = new FetcherFixture(trusted ? trusting : Settings.DEFAULTS)) {
            Fetch fetch = fixture.visit(https(host)).fetch();
            assertThat(fetch.getStatus()).isEqualTo(VISIT_STATUS_NETWORK_ERROR);
            assertThat(fetch.getDetail()).startsWith("TLS certificate: ");
            assertThat(secure.calls()).isEmpty();
        }
    }

    @Test
    void anUnusableFileOfAuthoritiesIsNamed(@TempDir Path directory) throws IOException {
        Path junk = Files.writeString(directory.resolve("junk.pem"), "junk");
        for (Path file : List.of(junk, directory.resolve("absent.pem"))) {
            assertThatThrownBy(
                            () -> FetcherConfig.from(Settings.DEFAULTS.with(FetcherSettings.TRUST_CA, file.toString()))
                                    .connectionOptions())
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith("--trust-ca: " + file);
        }
    }

    @Test
    void httpsIsTunnelledAndStillChecked() {
        plain.otherwise(call -> {
            try (Socket upstream = new Socket(call.socket().getLocalAddress(), secure.port())) {
                call.write("HTTP/1.1 200 Connected\r\n\r\n");
                new Thread(() -> pipe(upstream, call.socket())).start();
                pipe(call.socket(), upstream);
            }
        });
        try (FetcherFixture fixture = new FetcherFixture(proxied(trusting))) {
            assertThat(fixture.visit(https("proxied.localhost")).fetch().getStatus())
                    .isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(fixture.visit(https("other.localhost")).fetch().getDetail())
                    .startsWith("TLS certificate: ");
        }
        ScriptedServer.Call connect = plain.calls().get(0);
        assertThat(connect.method() + " " + connect.target()).isEqualTo("CONNECT proxied.localhost:" + secure.port());
        assertThat(connect.header("Proxy-Authorization")).isEqualTo(CREDENTIALS);
        assertThat(secure.calls().get(0).header("Proxy-Authorization")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"socks5,127.0.0.1", "SOCKS5H,site.localhost"})
    void aSocksProxyCarriesBothSchemesAndPrivateAddressesStayRefused(String scheme, String given) throws IOException {
        plain.otherwise(call -> call.html("page"));
        try (SocksServer socks = new SocksServer();
                FetcherFixture fixture = new FetcherFixture(
                        trusting.with(FetcherSettings.PROXY, scheme + "://me:p%40ss@127.0.0.1:" + socks.port()))) {
            for (String url : List.of(https("site.localhost"), plain.url("site.localhost", "/"))) {
                assertThat(fixture.visit(url).fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
                assertThat(fixture.run(TestTasks.pages(currentTimeMillis(), url).setPrivateAllowed(false))
                                .fetch()
                                .getStatus())
                        .isEqualTo(VisitStatus.VISIT_STATUS_ADDRESS_REFUSED);
            }
            assertThat(socks.requests).containsExactly("me:p@ss " + given, "me:p@ss " + given);
            assertThat(plain.targets()).containsExactly("/");
        }
    }

    @Test
    void aBadCertificateIsAcceptedOnlyFromTheHostThatWasNamed() {
        try (FetcherFixture fixture =
                new FetcherFixture(Settings.DEFAULTS.with(FetcherSettings.ACCEPT_BAD_CERT, "Other.localhost"))) {
            assertThat(fixture.visit(https("other.localhost")).fetch().getStatus())
                    .isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(fixture.visit(https("site.localhost")).fetch().getDetail())
                    .startsWith("TLS certificate: ");
        }
        for (String notAHost : List.of("*.a.test", "https://a.test", "a.test:443", "")) {
            assertThatThrownBy(() -> Settings.DEFAULTS.with(FetcherSettings.ACCEPT_BAD_CERT, notAHost))
                    .hasMessageContaining("is not a host");
        }
    }

    @Test
    void aProxyThatWantsOtherCredentialsDoesNotMeanThatAllIsAllowed() {
        plain.otherwise(call -> call.respond(407, ""));
        try (FetcherFixture fixture = new FetcherFixture(proxied(Settings.DEFAULTS))) {
            for (String origin : List.of(secure.url("site.localhost", ""), "https://site.localhost:" + secure.port())) {
                assertThat(fixture.run(TestTasks.robots(currentTimeMillis(), origin))
                                .robots()
                                .getUnreachable())
                        .contains("407");
            }
        }
    }

    @Test
    void secretsReachOnlyTheirSiteAndNeverTheArchive() throws IOException {
        plain.otherwise(call -> call.respond(200, "page", "Set-Cookie: session=hush"));
        Settings settings = proxied(Settings.DEFAULTS)
                .with(FetcherSettings.CONTACT, "crawl@example.org")
                .with(FetcherSettings.SITE_HEADER, "mine.localhost X-Key: hush", "https://other.localhost X-Key: no");
        try (FetcherFixture fixture = new FetcherFixture(settings)) {
            Exchange exchange = fixture.visit(plain.url("mine.localhost", "/"))
                    .results()
                    .get(0)
                    .getExchanges(0);
            fixture.visit(plain.url("other.localhost", "/"));
            ByteString members = exchange.getRequestMember().concat(exchange.getResponseMember());
            try (InputStream archived = new GZIPInputStream(members.newInput())) {
                assertThat(new String(archived.readAllBytes(), ISO_8859_1))
                        .contains("User-Agent: Mozilla/5.0 (compatible; perennial/0.1; +crawl@example.org)", "page")
                        .doesNotContain("hush", CREDENTIALS);
            }
        }
        assertThat(plain.calls()).extracting(call -> call.header("X-Key")).containsExactly("hush", "");
        assertThat(plain.calls().get(0).header("Proxy-Authorization")).isEqualTo(CREDENTIALS);
    }

    @Test
    void aMalformedSecretIsNotQuoted() {
        for (String header :
                List.of("X-Key: hush", "a.test X-Key: hush\r\nX: y", "a.test:81 X: hush", "a.test Host: hush")) {
            assertThatThrownBy(() -> Settings.DEFAULTS.with(FetcherSettings.SITE_HEADER, header))
                    .isInstanceOf(InputException.class)
                    .hasMessageNotContaining("hush");
        }
        assertThatThrownBy(() -> Settings.DEFAULTS.with(FetcherSettings.PROXY, "ftp://me:hush@a.test"))
                .isInstanceOf(InputException.class)
                .hasMessageNotContaining("hush");
    }

    private String https(String host) {
        return "https://" + host + ":" + secure.port() + "/";
    }

    private Settings proxied(Settings settings) {
        return settings.with(FetcherSettings.PROXY, plain.url("me:p%40ss@127.0.0.1", ""));
    }

    private static void pipe(Socket from, Socket to) {
        try {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException e) {
            // One side hung up.
        }
    }
}
