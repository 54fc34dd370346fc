package dev.perennial.internal.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A console or a monitor. */
record HttpEndpoint(String origin) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    HttpResponse<String> send(String method, String path, String json) {
        return exchange(method, path, json, HttpResponse.BodyHandlers.ofString());
    }

    JsonNode get(String path) {
        return JsonFacts.parse(send("GET", path, "").body());
    }

    <T> HttpResponse<T> exchange(String method, String path, String json, HttpResponse.BodyHandler<T> handler) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(origin + path)).timeout(Duration.ofMinutes(1));
        if (json.isEmpty()) {
            request.method(method, HttpRequest.BodyPublishers.noBody());
        } else {
            request.method(method, HttpRequest.BodyPublishers.ofString(json))
                    .header("Content-Type", "application/json");
        }
        return CLIENT.sendAsync(request.build(), handler).join();
    }

    /** The page's visits, newest first; none if it is unknown. */
    List<JsonNode> visits(String url) {
        List<JsonNode> visits = new ArrayList<>();
        get("/api/v1/page/visits?url=" + url).path("visits").forEach(visits::add);
        return visits;
    }

    JsonNode page(String url) {
        return get("/api/v1/page?url=" + url);
    }

    JsonNode status() {
        return get("/api/v1/status");
    }
}
