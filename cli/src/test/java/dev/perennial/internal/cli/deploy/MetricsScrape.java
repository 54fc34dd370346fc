package dev.perennial.internal.cli.deploy;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Metrics in Prometheus's text format. */
record MetricsScrape(String text) {
    private static final String GROUPING = "by \\((.*?)\\)";
    /** A name that no parenthesis follows, so not a function's, with its label matchers. */
    private static final Pattern SELECTOR = Pattern.compile("\\b([a-z_]\\w++)(?:\\{(.*?)})?+(?! *\\()");

    /** The metrics, label values and grouping labels that a query names and no series has. */
    List<String> missingFor(String query) {
        List<String> groups = RepositoryFiles.find(GROUPING, query).stream()
                .flatMap(labels -> Splitter.on(", ").splitToStream(labels))
                // Prometheus adds this one itself.
                .filter(label -> !label.equals("instance"))
                .map(label -> label + "=")
                .toList();
        List<String> missing = new ArrayList<>();
        Matcher selector = SELECTOR.matcher(query.replaceAll(GROUPING + "|\\[.*?]", ""));
        while (selector.find()) {
            String metric = selector.group(1);
            List<String> series = RepositoryFiles.find("(?m)^" + metric + "([{ ].*)$", text);
            if (series.isEmpty()) {
                missing.add(metric);
                continue;
            }
            String matchers = Objects.requireNonNullElse(selector.group(2), "");
            Stream.concat(groups.stream(), Splitter.on(',').omitEmptyStrings().splitToStream(matchers))
                    .filter(label ->
                            series.stream().noneMatch(line -> line.contains("{" + label) || line.contains("," + label)))
                    .forEach(label -> missing.add(metric + "{" + label + "}"));
        }
        return missing;
    }
}
