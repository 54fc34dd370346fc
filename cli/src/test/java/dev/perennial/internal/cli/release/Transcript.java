package dev.perennial.internal.cli.release;

import com.google.common.base.Splitter;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What the reading commands and routes gave for a stored crawl: a line {@code $ REQUEST}, then its output. */
record Transcript(Map<String, List<String>> outputs) {
    /** Each request is a command line, or {@code GET} and a path. */
    static Transcript record(Collection<String> requests, StoredCrawl crawl, HttpEndpoint console) throws IOException {
        Map<String, List<String>> outputs = new LinkedHashMap<>();
        for (String request : requests) {
            outputs.put(request, answer(request, crawl, console).lines().toList());
        }
        return new Transcript(outputs);
    }

    private static String answer(String request, StoredCrawl crawl, HttpEndpoint console) throws IOException {
        if (request.startsWith("GET ")) {
            HttpResponse<String> response = console.send("GET", request.substring(4), "");
            return RouteFacts.statusAndType(response) + "\n" + response.body().replace(console.origin(), "CONSOLE");
        }
        Perennial.Result result =
                crawl.run(Splitter.on(' ').splitToList(request).toArray());
        return request.endsWith("wacz") ? WaczListing.of(result.outBytes().toByteArray()) : result.out();
    }

    static Transcript read(Path file) throws IOException {
        Map<String, List<String>> outputs = new LinkedHashMap<>();
        List<String> output = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            if (line.startsWith("$ ")) {
                output = new ArrayList<>();
                outputs.put(line.substring(2), output);
            } else {
                output.add(line);
            }
        }
        return new Transcript(outputs);
    }

    void write(Path file) throws IOException {
        Files.write(
                file,
                outputs.entrySet().stream()
                        .flatMap(output -> Stream.concat(Stream.of("$ " + output.getKey()), output.getValue().stream()))
                        .toList());
    }

    /** Text must stay the same, line by line. JSON may gain keys. */
    Set<String> facts() {
        Set<String> facts = new TreeSet<>();
        outputs.forEach((request, lines) -> {
            facts.add(request + " | " + lines.size() + " lines");
            for (int i = 0; i < lines.size(); i++) {
                String place = request + " | line " + (i + 1) + " | ";
                factsOf(lines.get(i)).forEach(fact -> facts.add(place + fact));
            }
        });
        return facts;
    }

    /** A line of CDXJ has text before its JSON. */
    private static Stream<String> factsOf(String line) {
        int json = line.indexOf("{\"");
        if (json < 0) {
            return Stream.of(line);
        }
        return JsonFacts.values(line.substring(0, json), JsonFacts.parse(line.substring(json)));
    }
}
