package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Nginx;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crawls HTML that others wrote, the PostgreSQL manual behind nginx, and compares the requests with those of wget. */
@NeedsTools({ExternalTool.NGINX, ExternalTool.POSTGRESQL_MANUAL, ExternalTool.WGET})
class WgetComparisonTest {
    private static final Path MANUAL = ExternalTool.postgresqlManual().orElse(null);

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private record Request(String path, int status) {}

    @TempDir
    Path directory;

    @Test
    void findsWhatWgetMirrorFinds() throws Exception {

        int port = Nginx.freePort();
        String start = "http://127.0.0.1:" + port + "/index.html";

        // The manual links to many other sites. Should the scope fail, their names go to this socket and no further.
        try (DatagramSocket nameServer = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Nginx unused = new Nginx(directory, nginxConfig(port))) {
            Process wget = start("wget", "--no-config", "--no-proxy", "--quiet", "--mirror", start);
            assertThat(wget.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
            Result crawl = Perennial.run(
                    "crawl",
                    start,
                    "--once",
                    "--http",
                    "off",
                    "--for",
                    "5m",
                    "--delay",
                    0,
                    "--data",
                    directory.resolve("data"),
                    "--dns-server",
                    "127.0.0.1:" + nameServer.getLocalPort());
            assertThat(crawl.err()).contains("Finished in", " on 1 site");
        }

        List<Request> ours = requestsOf("perennial");
        Set<Request> theirs = Set.copyOf(requestsOf("Wget"));
        assertThat(theirs).hasSizeGreaterThan(1000);
        assertThat(ours).doesNotHaveDuplicates();
        assertThat(Sets.difference(Set.copyOf(ours), theirs)).isEmpty();
        // Every page has <link rev="made"> with a mail address that lacks "mailto:". Only wget takes it for a link.
        assertThat(Sets.difference(theirs, Set.copyOf(ours)))
                .containsExactly(new Request("/pgsql-docs@lists.postgresql.org", 404));
    }

    private Process start(String... command) throws IOException {
        return new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        directory.resolve("output").toFile()))
                .start();
    }

    private static String nginxConfig(int port) {
        return """
                log_format requests '$request_uri $status $http_user_agent';
                access_log access.log requests;
                server { listen 127.0.0.1:%d; root %s; }
                """.formatted(port, MANUAL);
    }

    private List<Request> requestsOf(String agent) throws IOException {
        return Files.readAllLines(directory.resolve("access.log")).stream()
                .map(line -> line.split(" ", 3))
                .filter(fields -> fields[2].contains(agent))
                .map(fields -> new Request(fields[0], Integer.parseInt(fields[1])))
                .toList();
    }
}
