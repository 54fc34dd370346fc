package dev.perennial.internal.bench.console;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.perennial.internal.console.ConsoleConfig;
import dev.perennial.internal.console.ConsoleRole;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Times the kinds of request that the console makes, over HTTP, against a large crawl. Arguments: the number of pages, the number
 * of sites, and for a cluster the addresses of Kafka and Cassandra, where it leaves topics and a keyspace of its own.
 */
public final class ConsoleBenchmark {
    private static final int ROUNDS = 50;

    private ConsoleBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length != 2 && args.length != 4) {
            System.err.println("usage: ConsoleBenchmark PAGES SITES [KAFKA CASSANDRA]");
            System.exit(2);
        }
        Path data = Files.createTempDirectory("perennial-console-bench");
        Settings settings =
                Settings.DEFAULTS.with(BackendSettings.DATA, data.toString()).with(ConsoleSettings.HTTP, "127.0.0.1:0");
        if (args.length == 4) {
            String name = "console_bench_" + Instant.now().getEpochSecond();
            settings = settings.with(BackendSettings.KAFKA, args[2])
                    .with(BackendSettings.CASSANDRA, args[3])
                    .with(BackendSettings.KEYSPACE, name)
                    .with(BackendSettings.TOPIC_PREFIX, name + ".");
        }
        try (CrawlBackend backend = CrawlBackend.open(BackendConfig.from(settings))) {
            LargeCrawlFixture crawl =
                    new LargeCrawlFixture(backend, Integer.parseInt(args[0]), Integer.parseInt(args[1]));
            crawl.fill();
            ProcessContext context =
                    new ProcessContext(settings, InstantSource.system(), CompletableFuture::new, System.out::println);
            try (ConsoleRole console =
                    ConsoleRole.start(() -> context.adminOf(backend), ConsoleConfig.from(settings))) {
                measure(console.url().join(), requests(crawl));
            }
        } finally {
            MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    /** Each asks about another page, site or cursor every time. */
    private static Map<String, Supplier<String>> requests(LargeCrawlFixture crawl) {
        Random random = new Random(6);
        Supplier<String> anyHost = () -> crawl.host(random.nextInt(crawl.pages()));
        Supplier<String> anyUrl = () -> crawl.url(random.nextInt(crawl.pages()));
        Map<String, Supplier<String>> requests = new LinkedHashMap<>();
        requests.put("status", () -> "status");
        requests.put("sites", () -> "sites?cursor=" + anyHost.get());
        requests.put("search sites", () -> "sites?q=site-" + random.nextInt(100));
        requests.put("sites by state", () -> "sites?state=paused&cursor=" + anyHost.get());
        requests.put("site", () -> "sites/" + anyHost.get());
        requests.put("pages of a site", () -> "sites/" + anyHost.get() + "/pages");
        requests.put("page", () -> "page?url=" + anyUrl.get());
        requests.put("visits", () -> "page/visits?url=" + anyUrl.get());
        requests.put("visits, busy page", () -> "page/visits?limit=100&url=" + LargeCrawlFixture.BUSY_PAGE);
        requests.put("versions, busy page", () -> "page/versions?limit=200&url=" + LargeCrawlFixture.BUSY_PAGE);
        requests.put(
                "diff",
                () -> "page/diff?url=" + LargeCrawlFixture.BUSY_PAGE + "&to=" + (1 + random.nextInt(300)) + "d");
        requests.put("latest changes", () -> "changes/latest?limit=100");
        requests.put("changes from a cursor", () -> "changes?cursor=" + random.nextInt(crawl.pages()));
        return requests;
    }

    private static void measure(String root, Map<String, Supplier<String>> requests)
            throws IOException, InterruptedException {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        client.send(HttpRequest.newBuilder(URI.create(root)).build(), HttpResponse.BodyHandlers.discarding());
        System.out.printf(
                Locale.ROOT,
                "%-24s %8s %8s %8s   (ms; the first, then %d more)%n",
                "",
                "first",
                "median",
                "slowest",
                ROUNDS);
        for (Map.Entry<String, Supplier<String>> request : requests.entrySet()) {
            double[] times = new double[ROUNDS + 1];
            for (int i = 0; i < times.length; i++) {
                URI uri = URI.create(root + "api/v1/" + request.getValue().get());
                long start = System.nanoTime();
                HttpResponse<String> response =
                        client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
                times[i] = (System.nanoTime() - start) / 1e6;
                if (response.statusCode() != 200 || response.body().contains("\"state\":\"unknown\"")) {
                    throw new IllegalStateException(uri + " answered " + response.body());
                }
            }
            Arrays.sort(times, 1, times.length);
            System.out.printf(
                    Locale.ROOT,
                    "%-24s %8.0f %8.1f %8.0f%n",
                    request.getKey(),
                    times[0],
                    times[ROUNDS / 2],
                    times[ROUNDS]);
        }
    }
}
