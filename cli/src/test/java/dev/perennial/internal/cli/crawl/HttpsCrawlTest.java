package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Nginx;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.HeaderValidator;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcResponse;

/** One crawl of real servers, each of which speaks HTTPS in another way. */
@NeedsTools({ExternalTool.NGINX, ExternalTool.OPENSSL})
class HttpsCrawlTest {
    private static final List<String> HOSTS = List.of("new", "old", "chainless", "members", "selfsigned");

    @TempDir
    Path directory;

    @Test
    void everyServerIsArchivedUnderItsRealProtocol() throws Exception {
        int http2 = Nginx.freePort();
        int http1 = Nginx.freePort();
        int warning = Nginx.freePort();
        Path data = directory.resolve("data");
        try (ScriptedServer authority = new ScriptedServer()) {
            makeCertificates(authority);
            // It warns of every name but this one.
            Process openssl = openssl(
                            "s_server -www -tls1_2 -accept 127.0.0.1:" + warning
                                    + " -cert site.crt -key site.key -cert_chain middle.crt -servername else.localhost -cert2 site.crt -key2 site.key")
                    .start();
            try (Nginx unused = new Nginx(directory, servers(http2, http1))) {
                assertThat(openssl.inputReader(UTF_8).lines().anyMatch(line -> line.startsWith("ACCEPT")))
                        .isTrue();
                List<Object> command = new ArrayList<>(List.of(
                        "crawl",
                        "--once",
                        "--for=3m",
                        "--delay=0",
                        "--http=off",
                        "--data",
                        data,
                        "--allow-net=127.0.0.1/32",
                        "--trust-ca",
                        directory.resolve("root.crt"),
                        "--client-cert",
                        "members.localhost " + directory.resolve("client.pem"),
                        "--accept-bad-cert=selfsigned.localhost",
                        "https://warning.localhost:" + warning + "/"));
                HOSTS.forEach(host ->
                        command.add("https://" + host + ".localhost:" + (host.equals("old") ? http1 : http2) + "/"));
                Perennial.Result crawl = Perennial.run(command.toArray());
                assertThat(crawl.err()).contains("Finished in");
            } finally {
                openssl.destroy();
            }
            assertThat(authority.targets()).containsOnly("/middle.cer");
        }

        assertThat(pagesIn(data.resolve("warc")))
                .containsExactlyInAnyOrder(
                        "new [h2, tls/1.3] HTTP/2.0 NONE",
                        "old [http/1.1, tls/1.2] HTTP/1.1 NONE",
                        "chainless [h2, tls/1.3] HTTP/2.0 NONE",
                        "members [h2, tls/1.3] HTTP/2.0 SUCCESS",
                        "selfsigned [h2, tls/1.3] HTTP/2.0 NONE",
                        "warning [http/1.1, tls/1.2] <HTML><BODY");
        Files.writeString(directory.resolve("mixed.pem"), read("client.crt") + read("site.key"));
        Map.of(
                        "mixed.pem",
                        "is not that of its first certificate",
                        "client.crt",
                        "and its private key",
                        "absent.pem",
                        "cannot be read")
                .forEach((file, cause) -> {
                    Perennial.Result refused = Perennial.run(
                            "crawl",
                            "https://new.localhost:" + http2 + "/",
                            "--once",
                            "--for=1m",
                            "--http=off",
                            "--data",
                            data,
                            "--client-cert",
                            "new.localhost " + directory.resolve(file));
                    assertThat(refused.status()).isEqualTo(2);
                    assertThat(refused.err()).contains("--client-cert: ", file, cause);
                });
    }

    /** Every server of nginx asks for a client's certificate, and says whether it got one. */
    private static String servers(int http2, int http1) {
        return """
    access_log off; gzip on; gzip_min_length 1; default_type text/html;
    ssl_protocols TLSv1.2 TLSv1.3; ssl_certificate chain.crt; ssl_certificate_key site.key;
    ssl_client_certificate root.crt; ssl_verify_client optional;
    server { listen 127.0.0.1:%1$d ssl http2; server_name new.localhost; PAGE }
    server { listen 127.0.0.1:%2$d ssl; ssl_protocols TLSv1.2; PAGE }
    server { listen 127.0.0.1:%1$d; server_name chainless.localhost; ssl_certificate site.crt; ssl_certificate_key site.key; PAGE }
    server { listen 127.0.0.1:%1$d; server_name members.localhost; ssl_verify_client on; PAGE }
    server { listen 127.0.0.1:%1$d; server_name selfsigned.localhost; ssl_certificate self.crt; ssl_certificate_key self.key; PAGE }
    """.formatted(http2, http1).replace("PAGE", "return 200 '$server_protocol $ssl_client_verify';");
    }

    private void makeCertificates(ScriptedServer authority) throws IOException, InterruptedException {
        String names = Stream.concat(HOSTS.stream(), Stream.of("warning"))
                .map(host -> "DNS:" + host + ".localhost")
                .collect(Collectors.joining(","));
        certify("root", "");
        certify("self", "");
        certify("middle", " -CA root.crt -CAkey root.key");
        certify("client", " -CA root.crt -CAkey root.key");
        certify(
                "site",
                " -CA middle.crt -CAkey middle.key -addext subjectAltName=" + names
                        + " -addext authorityInfoAccess=caIssuers;URI:" + authority.url("/middle.cer"));
        Files.writeString(directory.resolve("chain.crt"), read("site.crt") + read("middle.crt"));
        Files.writeString(directory.resolve("client.pem"), read("client.key") + read("client.crt"));
        authority.on("/middle.cer", call -> call.respond(200, read("middle.crt")));
    }

    private void certify(String name, String options) throws IOException, InterruptedException {
        Process openssl = openssl(
                        "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=NAME -keyout NAME.key -out NAME.crt"
                                        .replace("NAME", name)
                                + options)
                .start();
        String output = new String(openssl.getInputStream().readAllBytes(), UTF_8);
        assertThat(openssl.waitFor()).as(output).isZero();
    }

    private ProcessBuilder openssl(String arguments) {
        return new ProcessBuilder(("openssl " + arguments).split(" "))
                .directory(directory.toFile())
                .redirectErrorStream(true);
    }

    private String read(String file) throws IOException {
        return Files.readString(directory.resolve(file));
    }

    /** As jwarc reads them: each home page's host, protocols and first words. */
    private static List<String> pagesIn(Path archive) throws IOException {
        List<String> pages = new ArrayList<>();
        try (Stream<Path> files = Files.list(archive)) {
            for (Path file :
                    files.filter(name -> name.toString().endsWith(".warc.gz")).toList()) {
                try (WarcReader reader = new WarcReader(file)) {
                    for (WarcRecord record : reader) {
                        if (record instanceof WarcResponse response
                                && response.target().endsWith("/")) {
                            assertThat(HeaderValidator.warc_1_1().validate(response.headers()))
                                    .isEmpty();
                            String body = new String(
                                    response.http().bodyDecoded().stream().readAllBytes(), UTF_8);
                            pages.add(response.targetURI().getHost().replace(".localhost", " ")
                                    + response.headers().all("WARC-Protocol") + " "
                                    + body.replaceFirst("(?s) BGCOLOR.*", ""));
                        }
                    }
                }
            }
        }
        return pages;
    }
}
