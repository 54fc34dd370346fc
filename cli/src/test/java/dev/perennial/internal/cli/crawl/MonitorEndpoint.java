package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.cli.ChildProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The monitor of a process that was started with {@code --monitor 127.0.0.1:0}. */
public record MonitorEndpoint(URI url) {
    private static final Pattern ANNOUNCED = Pattern.compile("Health and metrics are at (http://[\\d.:]+/)");

    public record Answer(int status, String body) {}

    public static MonitorEndpoint of(ChildProcess process) throws IOException {
        process.awaitErr("Health and metrics are at");
        return new MonitorEndpoint(URI.create(ANNOUNCED
                .matcher(process.err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)));
    }

    public Answer get(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) url.resolve(path).toURL().openConnection();
        connection.setReadTimeout(60_000);
        int status = connection.getResponseCode();
        try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(status, new String(body.readAllBytes(), UTF_8));
        }
    }

    /** The values of a scrape, by name and labels. */
    public Map<String, Double> metrics() throws IOException {
        return get("/metrics")
                .body()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ')))));
    }
}
