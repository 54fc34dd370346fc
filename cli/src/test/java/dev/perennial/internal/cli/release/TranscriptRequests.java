package dev.perennial.internal.cli.release;

import static dev.perennial.internal.cli.release.FixtureWeb.NEWS;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** Chooses the commands and routes that together read a stored crawl whole. */
final class TranscriptRequests {
    private TranscriptRequests() {}

    static List<String> of(StoredCrawl crawl, HttpEndpoint console) {
        String news = NEWS + "/news";
        List<String> requests = new ArrayList<>(List.of(
                "status --json",
                "sites --json",
                "sites",
                "changes",
                "changes --site 127.0.14.2",
                "changes --cursor 5",
                "dead-letters",
                "export --format cdxj",
                "export --format jsonl",
                "export --format wacz",
                "why --json " + news,
                "history " + news,
                "history --all " + NEWS + "/about",
                "history --all --json " + NEWS + "/old",
                "diff " + news,
                "cat " + NEWS + "/moved",
                "GET /memento/timemap/" + news));
        List<String> routes = new ArrayList<>(List.of(
                "status",
                "sites",
                "sites?limit=1",
                "sites?state=paused",
                "changes?limit=3",
                "changes/latest?limit=2",
                "captures",
                "page/versions?url=" + news,
                "page/diff?url=" + news));
        for (JsonNode site : crawl.jsonLines("sites", "--json")) {
            String path = "sites/" + site.get("host").asText();
            routes.addAll(List.of(path, path + "/pages?limit=20"));
            for (JsonNode page :
                    console.get("/api/v1/" + path + "/pages?limit=20").path("pages")) {
                String url = page.get("url").asText();
                routes.addAll(List.of("page?url=" + url, "page/visits?url=" + url));
                console.get("/api/v1/page/versions?url=" + url)
                        .path("visits")
                        .valueStream()
                        .filter(version -> version.has("memento"))
                        .forEach(version -> routes.add("page/content?url=" + url + "&at="
                                + version.get("time").asText()));
            }
        }
        for (JsonNode capture : console.get("/api/v1/captures").path("captures")) {
            String path = "captures/" + capture.get("id").asText();
            routes.addAll(List.of(path, path + "/tree", path + "/tree.graphml"));
        }
        for (JsonNode version : crawl.jsonLines("history", "--json", news)) {
            requests.add("cat " + news + " --at " + version.get("time").asText());
            requests.add("GET /" + version.get("memento").asText().replaceFirst("^/", ""));
        }
        routes.forEach(route -> requests.add("GET /api/v1/" + route));
        return requests;
    }
}
