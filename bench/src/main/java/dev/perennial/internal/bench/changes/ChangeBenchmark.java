package dev.perennial.internal.bench.changes;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.simulator.crawl.VirtualCrawl;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;

/**
 * Serves one snapshot a fetch to a whole crawl in virtual time, and scores its main events beside the rule "visible
 * text differs". The first argument is the directory of snapshots. With {@code --errors} after it, the mistakes on
 * the development sites are printed too.
 */
public final class ChangeBenchmark {
    private static final HttpHeaders HTML = HttpHeaders.of("Content-Type", "text/html; charset=utf-8");
    private static final Settings SETTINGS = Settings.DEFAULTS
            .with(ScopeSettings.MAX_DEPTH, "0")
            .with(ScopeSettings.REQUISITES, "false")
            .with(CrawlSettings.DELAY, "0")
            .with(CrawlSettings.MIN_INTERVAL, "1m")
            .with(CrawlSettings.MAX_INTERVAL, "1m");

    private final Map<String, VersionSequence> byUrl;
    /** When each snapshot was first served. */
    private final ListMultimap<String, Long> served = ArrayListMultimap.create();

    private final Table<String, Integer, ChangeEvent> events = HashBasedTable.create();

    private ChangeBenchmark(List<VersionSequence> site) {
        byUrl = Maps.uniqueIndex(site, VersionSequence::url);
        VirtualCrawl crawl = new VirtualCrawl(SETTINGS, 1, this::answer);
        crawl.watch(envelope -> {
            if (envelope.message() instanceof ChangeEvent event
                    && event.getKind() == ChangeKind.CHANGE_KIND_CHANGED
                    && !event.getSecondary()) {
                events.put(event.getUrl(), served.get(event.getUrl()).indexOf(event.getTimeMs()), event);
            }
        });
        crawl.seed(List.copyOf(byUrl.keySet()));
        while (site.stream()
                .anyMatch(page -> served.get(page.url()).size() <= page.labels().size())) {
            crawl.run(Duration.ofMinutes(1));
        }
    }

    public static void main(String[] args) throws IOException {
        if (args.length == 0) {
            throw new IllegalArgumentException("usage: changes.ChangeBenchmark DIRECTORY [--errors]");
        }
        Table<Boolean, String, DetectionScore> scores = TreeBasedTable.create();
        Map<String, List<VersionSequence>> sites = VersionSequence.readAll(Path.of(args[0])).stream()
                .collect(Collectors.groupingBy(VersionSequence::site, TreeMap::new, Collectors.toList()));
        for (List<VersionSequence> site : sites.values()) {
            ChangeBenchmark run = new ChangeBenchmark(site);
            for (VersionSequence page : site) {
                Map<String, DetectionScore> part = scores.row(page.isHeldOut());
                Map<Integer, ChangeEvent> found = run.events.row(page.url());
                part.merge("Perennial", DetectionScore.of(page.labels(), found.keySet()), DetectionScore::plus);
                part.merge(
                        "Visible text differs",
                        DetectionScore.of(page.labels(), textChanges(page)),
                        DetectionScore::plus);
                if (List.of(args).contains("--errors") && !page.isHeldOut()) {
                    printErrors(page, found);
                }
            }
        }
        System.out.println("| Sites | Rule | Edits found | False events | Precision | Recall |");
        scores.rowMap()
                .forEach((heldOut, rules) ->
                        rules.forEach((rule, score) -> print(heldOut ? "Held out" : "Development", rule, score)));
        scores.columnMap()
                .forEach((rule, parts) ->
                        print("All", rule, parts.values().stream().reduce(DetectionScore.NONE, DetectionScore::plus)));
    }

    private HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        VersionSequence page = byUrl.get(url.toString());
        if (page == null) {
            return HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY);
        }
        List<Long> times = served.get(page.url());
        times.add(now);
        return HttpResponse.of(
                200, HTML, page.snapshot(Math.min(times.size(), page.labels().size()) - 1));
    }

    private static Set<Integer> textChanges(VersionSequence page) {
        List<String> texts = IntStream.range(0, page.labels().size())
                .mapToObj(number ->
                        Jsoup.parse(page.snapshot(number).toStringUtf8()).text())
                .toList();
        return IntStream.range(1, texts.size())
                .filter(number -> !texts.get(number).equals(texts.get(number - 1)))
                .boxed()
                .collect(Collectors.toSet());
    }

    private static void printErrors(VersionSequence page, Map<Integer, ChangeEvent> events) {
        for (int i = DetectionScore.SKIPPED; i < page.labels().size(); i++) {
            ChangeEvent event = events.get(i);
            if (event != null && page.labels().get(i) == VersionSequence.Label.SAME) {
                System.out.printf(
                        "false  %s %d%n  - %s%n  + %s%n",
                        page.url(),
                        i,
                        PrintableText.of(event.getRemovedList().toString(), 300),
                        PrintableText.of(event.getAddedList().toString(), 300));
            } else if (event == null && page.labels().get(i) == VersionSequence.Label.EDITED) {
                System.out.printf("%s %s %d%n", events.containsKey(i + 1) ? "late  " : "missed", page.url(), i);
            }
        }
    }

    private static void print(String part, String rule, DetectionScore score) {
        System.out.println("| " + part + " | " + rule + " | " + score.cells() + " |");
    }
}
