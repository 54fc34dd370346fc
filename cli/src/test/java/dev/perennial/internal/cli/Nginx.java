package dev.perennial.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A running nginx, with its files and its output in one directory. */
public final class Nginx implements AutoCloseable {
    private final Process process;

    /** Takes the directives of the http block. */
    public Nginx(Path directory, String http) throws IOException {
        Path config = Files.writeString(directory.resolve("nginx.conf"), """
    daemon off;
    master_process off;
    pid nginx.pid;
    events {}
    http {
      types { text/html html; text/css css; image/svg+xml svg; }
      client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
      %s
    }
    """.formatted(http));
        Path output = directory.resolve("nginx.out");
        process = new ProcessBuilder(
                        ExternalTool.NGINX_PROGRAM.toString(),
                        "-p",
                        directory.toString(),
                        "-e",
                        "stderr",
                        "-c",
                        config.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Files.exists(directory.resolve("nginx.pid")) || !process.isAlive());
        assertThat(process.isAlive()).as(Files.readString(output)).isTrue();
    }

    public static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
