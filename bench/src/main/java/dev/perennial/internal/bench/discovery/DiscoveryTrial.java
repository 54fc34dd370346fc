package dev.perennial.internal.bench.discovery;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bench.discovery.GrowingWeb.Page;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.simulator.crawl.VirtualCrawl;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One crawl of a {@link GrowingWeb}, scored against the web's true history. */
final class DiscoveryTrial {
    private static final long SAMPLE_MS = GrowingWeb.DAY / 4;
    private static final double FETCHES_PER_TICK = 2;

    /**
     * @param delays in hours, from the creation of a page until a link to it is seen, or the crawl ends
     * @param unfound those pages that the crawl ended without
     * @param freshness the mean share of the fetched pages that are current
     * @param completeness the mean share of all pages that are fetched and current
     * @param share the mean discovery share
     */
    record Result(
            List<Double> delays, int unfound, double freshness, double completeness, long fetches, double share) {}

    private final GrowingWeb web;
    private final VirtualCrawl crawl;
    private final Map<String, Long> foundMs = new HashMap<>();
    private final Map<Integer, Long> fetchedVersions = new HashMap<>();
    private long fetches;

    DiscoveryTrial(GrowingWeb web, Settings settings) {
        this.web = web;
        long timerResolutionMs = Math.round(
                1000 * FETCHES_PER_TICK / settings.get(CrawlSettings.BUDGET).orElseThrow());
        crawl = new VirtualCrawl(settings, 1, this::answer, Duration.ofMillis(timerResolutionMs));
        crawl.watch(this::noteLinks);
        crawl.seed(web.seeds());
    }

    /** Measures the days from one to another, and goes on until a third to see their pages found. */
    Result run(int fromDay, int toDay, int endDay) {
        long from = GrowingWeb.START + fromDay * GrowingWeb.DAY;
        long to = GrowingWeb.START + toDay * GrowingWeb.DAY;
        long end = GrowingWeb.START + endDay * GrowingWeb.DAY;
        runUntil(from);
        long earlierFetches = fetches;
        double freshness = 0;
        double completeness = 0;
        double share = 0;
        long samples = (to - from) / SAMPLE_MS;
        for (int sample = 0; sample < samples; sample++) {
            runUntil(from + (sample + 1) * SAMPLE_MS);
            long now = crawl.millis();
            double current = (double) fetchedVersions.entrySet().stream()
                    .filter(fetched ->
                            fetched.getValue() == GrowingWeb.version(web.pages().get(fetched.getKey()), now))
                    .count();
            freshness += current / fetchedVersions.size();
            completeness += current
                    / (double) web.pages().stream()
                            .filter(page -> page.createdMs() <= now)
                            .count();
            share += crawl.plan().discovery().share();
        }
        long measuredFetches = fetches - earlierFetches;
        runUntil(end);
        List<Page> created = web.pages().stream()
                .filter(page -> page.createdMs() >= from && page.createdMs() < to)
                .toList();
        return new Result(
                created.stream()
                        .map(page -> (foundMs.getOrDefault(page.url(), end) - page.createdMs()) / 3.6e6)
                        .toList(),
                (int) created.stream()
                        .filter(page -> !foundMs.containsKey(page.url()))
                        .count(),
                freshness / samples,
                completeness / samples,
                measuredFetches,
                share / samples);
    }

    private void runUntil(long time) {
        crawl.run(Duration.ofMillis(time - crawl.millis()));
    }

    private HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        Page page = web.page(url.toString(), now).orElse(null);
        if (page == null) {
            return HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY);
        }
        fetches++;
        fetchedVersions.put(page.id(), GrowingWeb.version(page, now));
        return HttpResponse.of(
                200,
                HttpHeaders.of("Content-Type", "text/html; charset=utf-8"),
                ByteString.copyFromUtf8(GrowingWeb.html(page, now)));
    }

    private void noteLinks(MessageEnvelope<?> envelope) {
        if (envelope.message() instanceof SchedulerMessage message) {
            message.getLinks().getLinksList().forEach(link -> foundMs.putIfAbsent(link.getUrl(), crawl.millis()));
        }
    }
}
