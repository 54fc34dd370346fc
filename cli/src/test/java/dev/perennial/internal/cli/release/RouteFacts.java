package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.NEWS;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The console's routes: those that its OpenAPI file lists, and how each of them answers. */
final class RouteFacts {
    private static final String PAGE = NEWS + "/news";
    private static final String SITE = "/api/v1/sites/127.0.14.1";

    private final Set<String> facts = new TreeSet<>();
    private final HttpEndpoint console;

    private RouteFacts(HttpEndpoint console) {
        this.console = console;
    }

    /** Sends every action too, so the crawl is of no use afterwards. */
    static Set<String> read(HttpEndpoint console) throws IOException {
        RouteFacts reader = new RouteFacts(console);
        reader.addDocumented();
        reader.addReads();
        reader.addActions();
        return reader.facts;
    }

    private void addDocumented() {
        Object yaml = new Load(LoadSettings.builder().build())
                .loadFromString(console.send("GET", "/api/v1/openapi.yaml", "").body());
        JsonNode api = JsonFacts.MAPPER.valueToTree(yaml);
        api.path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> {
                    String route = "openapi " + method + " " + path;
                    facts.add(route);
                    for (JsonNode parameter : operation.path("parameters")) {
                        JsonNode named = parameter.has("$ref")
                                ? api.at(parameter.get("$ref").asText().substring(1))
                                : parameter;
                        facts.add(route + " " + named.path("in").asText() + " "
                                + named.path("name").asText());
                    }
                }));
    }

    /** The other reads are in the transcripts, with their bodies. */
    private void addReads() throws IOException {
        for (String path : List.of(
                "/",
                "/icon.svg",
                "/api/v1/openapi.yaml",
                "/changes.atom",
                "/changes.atom?site=127.0.14.1",
                "/memento/timegate/" + PAGE,
                "/memento/20000101000000/" + PAGE,
                "/api/v1/no-such-route",
                "/api/v1/page")) {
            add("GET", path, "");
            add("HEAD", path, "");
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        !console.get("/api/v1/status/history").path("samples").isEmpty());
        add("GET", "/api/v1/status/history", "");
        HttpResponse<InputStream> stream =
                console.exchange("GET", "/api/v1/changes/stream", "", HttpResponse.BodyHandlers.ofInputStream());
        stream.body().close();
        facts.add("GET /api/v1/changes/stream " + statusAndType(stream));
    }

    private void addActions() {
        String url = "{\"url\":\"" + PAGE + "\"";
        add("POST", "/api/v1/seeds", "{\"seeds\":[\"" + PAGE + "\",\"ftp://127.0.14.1/\"]}");
        add("POST", "/api/v1/page/refetch", url + "}");
        add("POST", "/api/v1/page/reweigh", url + ",\"weight\":2}");
        add("POST", "/api/v1/page/remove", url + "}");
        add("POST", SITE + "/pause", "{}");
        add("POST", SITE + "/resume", "{}");
        add("POST", SITE + "/remove", "{}");
        add("PUT", "/api/v1/budget", "{\"budget\":\"10/s\"}");
    }

    private void add(String method, String path, String json) {
        HttpResponse<String> response = console.send(method, path, json);
        String route = method + " " + path + " ";
        facts.add(route + statusAndType(response));
        if (response.body().startsWith("{")) {
            JsonFacts.types(route, JsonFacts.parse(response.body())).forEach(facts::add);
        }
    }

    static String statusAndType(HttpResponse<?> response) {
        return response.statusCode() + " "
                + response.headers().firstValue("Content-Type").orElse("untyped");
    }
}
