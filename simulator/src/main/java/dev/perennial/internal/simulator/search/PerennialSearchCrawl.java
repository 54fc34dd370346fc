package dev.perennial.internal.simulator.search;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import dev.perennial.internal.simulator.crawl.VirtualCrawl;
import dev.perennial.internal.simulator.crawl.VirtualWeb;
import dev.perennial.internal.store.views.StoredQueries;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Perennial itself on a {@link SearchWeb}, in virtual time. */
public final class PerennialSearchCrawl implements VirtualWeb {
    private static final int PAGES_PER_SITE = 50;
    private static final Duration TIMER_RESOLUTION = Duration.ofSeconds(2);
    private static final HttpHeaders HTML =
            new HttpHeaders(List.of(new HttpHeaders.Field("Content-Type", "text/html; charset=utf-8")));

    private final SearchWeb web;
    private final Map<String, Integer> pageByUrl = new LinkedHashMap<>();
    private final VisitTimes visitTimes;

    private PerennialSearchCrawl(SearchWeb web) {
        this.web = web;
        visitTimes = new VisitTimes(web.size());
        // Names at random, as pages with like names would be taken to change together.
        RandomGenerator random = new SplittableRandom(1);
        for (int page = 0; page < web.size(); page++) {
            pageByUrl.put("http://site" + page / PAGES_PER_SITE + ".test/" + Long.toHexString(random.nextLong()), page);
        }
    }

    /** The budget is in visits to one page in one round. */
    public static VisitTimes run(SearchWeb web, double budget, boolean withQueries) {
        double perSecond = budget * web.size() * 1000 / SearchWeb.ROUND_MS;
        Settings settings = Settings.DEFAULTS
                .with(CrawlSettings.BUDGET, String.format(Locale.ROOT, "%.6f/s", perSecond))
                .with(CrawlSettings.DELAY, "0")
                .with(CrawlSettings.MIN_INTERVAL, "1s");
        PerennialSearchCrawl server = new PerennialSearchCrawl(web);
        VirtualCrawl crawl = new VirtualCrawl(settings, 1, server, TIMER_RESOLUTION);
        if (withQueries) {
            new StoredQueries(crawl.store())
                    .publish(QueryWorkload.nextTerms(QueryTerms.getDefaultInstance(), web.terms()));
        }
        crawl.seed(List.copyOf(server.pageByUrl.keySet()));
        crawl.run(Duration.ofMillis(web.endMs()));
        return server.visitTimes;
    }

    @Override
    public HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        Integer page = pageByUrl.get(url.toString());
        if (page == null) {
            return HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY);
        }
        long time = now - VirtualClock.START;
        visitTimes.add(page, time);
        List<String> paragraphs = web.page(page).paragraphs(web.page(page).versionAt(time));
        return HttpResponse.of(200, HTML, ByteString.copyFromUtf8("<p>" + String.join("<p>", paragraphs)));
    }
}
