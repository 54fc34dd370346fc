package dev.perennial.internal.cli.release;

import com.google.common.base.Splitter;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The health routes and metrics of one process. Of Micrometer's own metrics, which vary by JVM, only a few are kept. */
final class MonitorFacts {
    private static final Pattern SERIES =
            Pattern.compile("(?m)^((?:perennial_|disk_|jvm_threads_live|process_files_open)\\w*)\\{(.*)} ");
    private static final Pattern TYPE = Pattern.compile("(?m)^# TYPE (?:perennial|disk)_.*");

    private MonitorFacts() {}

    static Set<String> read(String role, RunningCommand process) {
        HttpEndpoint monitor = process.monitor();
        process.waiting(role + " is ready")
                .until(() -> monitor.send("GET", "/readyz", "").statusCode() == 200);
        Set<String> facts = new TreeSet<>();
        for (String path : List.of("/healthz", "/readyz")) {
            HttpResponse<String> health = monitor.send("GET", path, "");
            facts.add(role + " GET " + path + " " + RouteFacts.statusAndType(health));
            JsonFacts.values(role + " GET " + path + " ", JsonFacts.parse(health.body()))
                    .forEach(facts::add);
        }
        // A scrape leaves out the figures of the whole crawl if they are slow to read.
        boolean hasCrawlFigures = List.of("crawl", "scheduler", "console").contains(role);
        HttpResponse<String> scrape = process.waiting("the metrics of " + role)
                .until(
                        () -> monitor.send("GET", "/metrics", ""),
                        answer -> !hasCrawlFigures || answer.body().contains("_crawl_"));
        facts.add(role + " GET /metrics " + RouteFacts.statusAndType(scrape));
        TYPE.matcher(scrape.body()).results().forEach(type -> facts.add(role + " " + type.group()));
        SERIES.matcher(scrape.body())
                .results()
                .forEach(series -> Splitter.on(',')
                        .split(series.group(2))
                        .forEach(label -> facts.add(role + " " + series.group(1) + " " + label)));
        return facts;
    }
}
