package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ObjectArrays;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcResponse;

/** A real crawl of three pages that are all full of noise, and whose stories change never, once and always. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NoiseCrawlTest {
    private static final int FETCHES = 8;
    private static final int EDITED_AT = 6;
    private static final List<String> ADVERTS = List.of(
            "Cheap flights to Lisbon",
            "Your teeth deserve Glimmer",
            "Luigi delivers until midnight",
            "Nimbus hosts it all");

    @TempDir
    Path directory;

    private final Map<String, List<String>> served = Map.of(
            "/never", new CopyOnWriteArrayList<>(),
            "/once", new CopyOnWriteArrayList<>(),
            "/always", new CopyOnWriteArrayList<>());

    @Test
    void onlyTheStoriesGiveEventsAndTheArchiveKeepsEveryVersion() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        String site = "http://127.0.0.1:" + server.getAddress().getPort();
        Perennial crawl =
                new Perennial().withVariable("PERENNIAL_DATA", directory).withVariable("PERENNIAL_HTTP", "off");
        CompletableFuture<Perennial.Result> end = crawl.start(
                "crawl", site + "/never", "--delay", 0, "--min-interval", "200ms", "--max-interval", "200ms");
        try {
            // One more fetch shows that the last one of interest has been judged.
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> end.isDone() || served.values().stream().allMatch(bodies -> bodies.size() > FETCHES));
        } finally {
            crawl.stop();
            end.join();
            server.stop(0);
        }
        assertThat(end.join().status()).as(end.join().err()).isZero();

        List<JsonNode> events = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(
                        Perennial.run("changes", "--data", directory).out())
                .readAll();
        assertThat(eventsAfterThreeFetches(site + "/never")).isEmpty();
        assertThat(eventsAfterThreeFetches(site + "/once")).containsExactly(EDITED_AT);
        assertThat(eventsAfterThreeFetches(site + "/always")).containsExactly(4, 5, 6, 7, 8);
        assertThat(events)
                .filteredOn(event -> event.path("url").asText().endsWith("/once"))
                .last()
                .satisfies(event -> {
                    assertThat(event.path("added")).map(JsonNode::asText).containsExactly(story(15));
                    assertThat(event.path("removed")).map(JsonNode::asText).containsExactly(story(14));
                });
        List<String> archived = archivedBodies();
        served.values().forEach(bodies -> assertThat(archived).containsAll(bodies.subList(0, FETCHES)));
    }

    @Test
    void aChangeThatIsCalledNoiseStaysSoAndTheFeedFiltersByPartAndSize() throws Exception {
        AtomicReference<String> body = new AtomicReference<>(page("Home", "calm", 14));

        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                byte[] bytes = body.get().getBytes(UTF_8);
                exchange.getResponseHeaders().set("Content-Type", "text/html");
                exchange.sendResponseHeaders(200, bytes.length);
                exchange.getResponseBody().write(bytes);
            }
        });
        server.start();
        String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
        Consumer<String> show = html -> {
            body.set(html);
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            Perennial.run("cat", url, "--data", directory).out().equals(html));
        };
        Perennial crawl =
                new Perennial().withVariable("PERENNIAL_DATA", directory).withVariable("PERENNIAL_HTTP", "off");
        CompletableFuture<Perennial.Result> end =
                crawl.start("crawl", url, "--delay", 0, "--min-interval", "200ms", "--max-interval", "200ms");
        try {
            show.accept(body.get());
            assertThat(Perennial.run("noise", url, "--data", directory).err()).contains("has no change");
            show.accept(page("Start", "calm", 14));
            show.accept(page("Start", "rather choppy", 14));
            assertThat(Perennial.run("noise", url, "--data", directory).out()).contains("will be noise");
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> Perennial.run("why", url, "--json", "--data", directory)
                            .out()
                            .contains("marked_noise"));
            show.accept(page("Start", "rough", 14));
            show.accept(page("Start", "wild", 15));
            Perennial.run("noise", url, "--forget", "--data", directory);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> !Perennial.run("why", url, "--json", "--data", directory)
                            .out()
                            .contains("marked_noise"));
            show.accept(page("Start", "flat", 15));
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            Perennial.run("changes", "--data", directory).out().contains("flat"));
        } finally {
            crawl.stop();
            end.join();
            server.stop(0);
        }
        assertThat(added("changes")).containsExactly("Start", sea("rather choppy"), story(15), sea("flat"));
        assertThat(added("changes", "--main")).containsExactly(sea("rather choppy"), story(15), sea("flat"));
        assertThat(added("changes", "--min-words", 3)).containsExactly(sea("rather choppy"));
    }

    private static String sea(String state) {
        return "Out beyond the pier the sea is " + state + " this morning.";
    }

    private static String page(String menu, String sea, int berths) {
        return "<nav><a href=/>" + menu + "</a></nav><p>" + story(berths) + "<p>" + sea(sea);
    }

    private List<String> added(Object... command) throws IOException {
        String lines = Perennial.run(ObjectArrays.concat(command, new Object[] {"--data", directory}, Object.class))
                .out();
        return new ObjectMapper()
                .readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll().stream()
                        .flatMap(event -> event.path("added").valueStream())
                        .map(JsonNode::asText)
                        .toList();
    }

    private List<Integer> eventsAfterThreeFetches(String url) {
        List<String> newestFirst =
                Perennial.run("history", url, "--data", directory).out().lines().toList();
        return IntStream.rangeClosed(4, FETCHES)
                .filter(fetch -> newestFirst.get(newestFirst.size() - fetch).contains(" changed "))
                .boxed()
                .toList();
    }

    private List<String> archivedBodies() throws IOException {
        List<String> bodies = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory.resolve("warc"))) {
            for (Path file : files.toList()) {
                try (WarcReader reader = new WarcReader(file)) {
                    for (WarcRecord record : reader) {
                        if (record instanceof WarcResponse response) {
                            bodies.add(
                                    new String(response.http().body().stream().readAllBytes(), UTF_8));
                        }
                    }
                }
            }
        }
        return bodies;
    }

    private static String story(int berths) {
        return "The harbour board met on Tuesday and approved " + berths + " new berths for the fishing fleet.";
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            List<String> bodies = served.get(path);
            if (bodies == null) {
                exchange.sendResponseHeaders(404, -1);
                return;
            }
            int fetch = bodies.size() + 1;
            int berths = path.equals("/always") ? 14 + fetch : path.equals("/once") && fetch >= EDITED_AT ? 15 : 14;
            String body = """
                    <title>Gazette %s</title><a href=once>Once</a> <a href=always>Always</a>
                    <div>%s</div><p>%s</p><p>Filed %d minutes ago, and read %d times. Quote %s if you write to us.</p>
                    <div>%s</div>""".formatted(
                            path,
                            LocalTime.ofInstant(Instant.now(), ZoneOffset.UTC).withNano(fetch),
                            story(berths),
                            fetch,
                            100 + fetch,
                            UUID.nameUUIDFromBytes(new byte[] {(byte) fetch}),
                            ADVERTS.get(fetch % ADVERTS.size()));
            bodies.add(body);
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, body.length());
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }
}
