package dev.perennial.internal.cli.removal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.testkit.ScriptedServer;
import io.vertx.core.json.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.net.ServerSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcResponse;
import org.netpreserve.jwarc.WarcTargetRecord;
import org.netpreserve.jwarc.tools.ValidateTool;

/** Purges and retention on a real embedded crawl. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RemovalTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path directory;

    private final AtomicInteger edition = new AtomicInteger(1);
    private final ScriptedServer site = new ScriptedServer();
    private final ScriptedServer otherSite = new ScriptedServer(ServerSocketFactory.getDefault(), "127.0.0.2");
    private final List<Runnable> stops = new ArrayList<>();
    private List<Object> storage;
    private String secret;
    private String news;

    List<Object> storageFlags(Path data) {
        return List.of("--data=" + data);
    }

    List<Object> crawlFlags() {
        return List.of();
    }

    @BeforeEach
    void serve() {
        storage = storageFlags(directory.resolve("data"));
        secret = site.url("/p1");
        news = site.url("/news");
        site.on("/", call -> call.html("<p>Home " + edition + " <a href=/p1>one</a> <a href=/news>news</a>"))
                .on("/p1", call -> call.html("<title>Confidential</title><p>Confidential words"))
                .on(
                        "/news",
                        call -> call.html(
                                "<p>Edition-" + edition + " of the news " + "and more ".repeat(edition.get())));
        otherSite.on("/", call -> call.html("<title>Elsewhere</title><p>Elsewhere"));
    }

    @AfterEach
    void stop() throws IOException {
        stopCrawl();
        site.close();
        otherSite.close();
    }

    @Test
    void aPageIsPurgedBesideARunningCrawlEvenWithAVisitInFlightAndOnlyASeedBringsItBack() throws Exception {
        Perennial crawl = startCrawl(site.url("/"), otherSite.url("127.0.0.2", "/"), "--http=127.0.0.1:0");
        await().atMost(PATIENCE)
                .until(() ->
                        visits(secret) >= 2 && visits(news) >= 1 && crawl.err().contains("The console is at"));
        String console = crawl.err().replaceAll("(?s).*The console is at (\\S+).*", "$1");
        assertThat(ok("purge", secret).out()).contains("This would remove 1 page with 1 version");
        assertThat(ok("cat", secret).out()).contains("Confidential");

        CountDownLatch requested = new CountDownLatch(1);
        CountDownLatch purged = new CountDownLatch(1);
        site.on("/p1", call -> {
            requested.countDown();
            purged.await();
            call.html("<title>Confidential</title><p>Confidential words");
        });
        requested.await();
        try {
            assertThat(ok("purge", secret, "--yes").out()).contains("Purged 1 page");
        } finally {
            purged.countDown();
        }
        int requests = site.calls("/p1").size();
        // A new version of the home page offers the link again.
        edition.incrementAndGet();
        await().atMost(PATIENCE).until(() -> ok("cat", site.url("/")).out().contains("Home 2"));
        long newsVisits = visits(news);
        await().atMost(PATIENCE).until(() -> visits(news) >= newsVisits + 2);

        assertThat(site.calls("/p1")).hasSize(requests);
        assertNothingShows(secret, "Confidential");
        for (String path :
                List.of("api/v1/changes/latest?site=127.0.0.1", "changes.atom", "api/v1/sites/127.0.0.1/pages")) {
            assertThat(http(HttpRequest.newBuilder(URI.create(console + path))).body())
                    .contains(news)
                    .doesNotContain(secret, "Confidential");
        }
        assertThat(http(HttpRequest.newBuilder(URI.create(console + "memento/timemap/" + secret)))
                        .statusCode())
                .isEqualTo(404);

        ok("seed", secret);
        await().atMost(PATIENCE).until(() -> ok("changes").out().contains(secret));
        assertThat(jsonLines(ok("changes"))
                        .filter(event -> event.getString("url").equals(secret)))
                .extracting(event -> event.getString("kind"))
                .containsExactly("new");
        assertThat(ok("cat", secret).out()).contains("Confidential");
        assertThat(ok("why", secret).out()).contains("live");

        HttpResponse<String> receipt = http(HttpRequest.newBuilder(URI.create(console + "api/v1/sites/127.0.0.2/purge"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{}")));
        assertThat(receipt.statusCode()).as(receipt.body()).isEqualTo(202);
        URI status = URI.create(console + "api/v1/purges/" + new JsonObject(receipt.body()).getLong("purge"));
        await().atMost(PATIENCE)
                .until(() -> http(HttpRequest.newBuilder(status)).body().contains("finished"));
        stopCrawl();
        assertNothingShows(otherSite.url("127.0.0.2", "/"), "Elsewhere");
        assertArchiveIsSound();
        List<String> validate = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                ValidateTool.class.getName()));
        warcFiles().forEach(file -> validate.add(file.toString()));
        Process validator =
                new ProcessBuilder(validate).redirectErrorStream(true).start();
        String report = new String(validator.getInputStream().readAllBytes(), UTF_8);
        assertThat(validator.waitFor()).as(report).isZero();
    }

    @Test
    void oldVersionsExpireBesideTheCrawlAndAStoppedCrawlIsPurgedByTheCommand() throws Exception {
        startCrawl(site.url("/"), "--http=off", "--keep-versions=2");
        for (int next = 1; next <= 3; next++) {
            edition.set(next);
            await().atMost(PATIENCE).until(() -> run("cat", news).out().contains("Edition-" + edition));
            long seen = visits(news);
            await().atMost(PATIENCE).until(() -> visits(news) > seen);
        }
        await().atMost(PATIENCE)
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(() -> !warcText().contains("Edition-1"));
        stopCrawl();
        assertThat(warcText()).contains("Edition-2", "Edition-3", "Confidential");
        assertThat(ok("diff", news).out()).contains("Edition-2", "Edition-3");
        assertArchiveIsSound();

        assertThat(new Perennial()
                        .onTerminal()
                        .withInput("n\n")
                        .execute(withStorage("purge", secret))
                        .err())
                .contains("Nothing was removed");
        assertThat(new Perennial()
                        .onTerminal()
                        .withInput("y\n")
                        .execute(withStorage("purge", secret))
                        .out())
                .contains("Purged 1 page");
        assertNothingShows(secret, "Confidential");
        assertArchiveIsSound();

        assertThat(run("purge").err()).contains("give either a URL, --site HOST or --collection NAME");
        assertThat(run("purge", site.url("/never"), "--yes").err()).contains("the crawl does not know");
        assertThat(run("purge", "--site=c.test", "--yes").err()).contains("the crawl has no site c.test");
        ok("purge", "--site=127.0.0.1", "--yes");
        assertThat(warcText()).doesNotContain("WARC-Target-URI");

        // The scheduler meets the purge and the seed at once.
        startCrawl(news, "--http=off");
        await().atMost(PATIENCE).until(() -> ok("changes").out().contains(news));
        stopCrawl();
        assertThat(jsonLines(ok("changes")))
                .extracting(event -> event.getString("kind"))
                .containsExactly("new");
        assertArchiveIsSound();
    }

    private void assertNothingShows(String url, String word) throws IOException {
        assertThat(warcText()).doesNotContain(url + "\r\n", word);
        assertThat(run("cat", url).err()).contains("no version of");
        assertThat(run("diff", url).err()).contains("no version of");
        assertThat(visits(url)).isZero();
        assertThat(ok("why", url).out()).contains("It was purged").doesNotContain(word);
        for (Result listing : List.of(ok("changes"), ok("export", "--format=cdxj"), ok("export", "--format=jsonl"))) {
            assertThat(listing.out()).contains(news).doesNotContain(url, word);
        }
    }

    /** Every revisit has its response, and every place that the product names holds that record. */
    private void assertArchiveIsSound() throws IOException {
        Map<String, String> urlsByPlace = new HashMap<>();
        Set<String> responses = new HashSet<>();
        Set<String> referred = new HashSet<>();
        for (Path file : warcFiles()) {
            try (WarcReader reader = new WarcReader(file)) {
                for (WarcRecord record : reader) {
                    if (record instanceof WarcTargetRecord capture
                            && !record.type().equals("request")) {
                        urlsByPlace.put(file.getFileName() + " " + reader.position(), capture.target());
                    }
                    if (record instanceof WarcResponse) {
                        responses.add("<" + record.id() + ">");
                    }
                    record.headers().first("WARC-Refers-To").ifPresent(referred::add);
                }
            }
        }
        assertThat(responses).isNotEmpty().containsAll(referred);
        List<String> index = ok("export", "--format=cdxj").out().lines().toList();
        assertThat(index.stream().map(line -> new JsonObject(line.substring(line.indexOf('{')))))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(urlsByPlace)
                        .containsEntry(
                                line.getString("filename") + " " + line.getString("offset"), line.getString("url")));
        assertThat(jsonLines(ok("changes")).filter(event -> event.containsKey("archived")))
                .isNotEmpty()
                .allSatisfy(event -> assertThat(urlsByPlace)
                        .containsEntry(
                                event.getJsonObject("archived").getString("file") + " "
                                        + event.getJsonObject("archived").getLong("offset"),
                                event.getString("url")));

        Path wacz = directory.resolve("all.wacz");
        ok("export", "--format=wacz", "--output", wacz);
        try (ZipFile zip = new ZipFile(wacz.toFile())) {
            ZipEntry blocks = zip.stream()
                    .filter(entry -> entry.getName().endsWith(".cdx.gz"))
                    .findFirst()
                    .orElseThrow();
            assertThat(gunzip(zip.getInputStream(blocks).readAllBytes()).lines())
                    .containsExactlyElementsOf(index);
            for (ZipEntry entry : zip.stream()
                    .filter(entry -> entry.getName().startsWith("archive/"))
                    .toList()) {
                assertThat(directory
                                .resolve("data/warc")
                                .resolve(entry.getName().substring("archive/".length())))
                        .hasBinaryContent(zip.getInputStream(entry).readAllBytes());
            }
        }
    }

    private Perennial startCrawl(Object... arguments) {
        List<Object> words = new ArrayList<>(List.of(
                "crawl", "--delay=0", "--min-interval=200ms", "--max-interval=400ms", "--allow-net=127.0.0.0/8"));
        words.addAll(List.of(arguments));
        words.addAll(crawlFlags());
        Perennial crawl = new Perennial();
        CompletableFuture<Result> end = crawl.start(withStorage(words.toArray()));
        stops.add(() -> {
            crawl.stop();
            assertThat(end.join().status()).as(crawl.err()).isZero();
        });
        await().atMost(PATIENCE).until(() -> run("changes").status() == 0);
        return crawl;
    }

    private void stopCrawl() {
        stops.forEach(Runnable::run);
        stops.clear();
    }

    private long visits(String url) {
        return run("history", url, "--all", "--json").out().lines().count();
    }

    private String warcText() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path file : warcFiles()) {
            text.append(gunzip(Files.readAllBytes(file)));
        }
        return text.toString();
    }

    private List<Path> warcFiles() throws IOException {
        try (Stream<Path> files = Files.list(directory.resolve("data/warc"))) {
            return files.filter(file -> file.toString().endsWith(".warc.gz")
                            && file.toFile().length() > 0)
                    .toList();
        }
    }

    private static String gunzip(byte[] bytes) throws IOException {
        return new String(new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes(), UTF_8);
    }

    private static Stream<JsonObject> jsonLines(Result result) {
        return result.out().lines().map(JsonObject::new);
    }

    private static HttpResponse<String> http(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private Result ok(Object... words) {
        Result result = run(words);
        assertThat(result.status()).as(result.err()).isZero();
        return result;
    }

    private Result run(Object... words) {
        return Perennial.run(withStorage(words));
    }

    private Object[] withStorage(Object... words) {
        return Stream.concat(Stream.of(words), storage.stream()).toArray();
    }
}
