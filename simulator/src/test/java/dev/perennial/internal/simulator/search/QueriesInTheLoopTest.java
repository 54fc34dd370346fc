package dev.perennial.internal.simulator.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.search.TermCounter;
import dev.perennial.internal.core.query.SearchQuery;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import dev.perennial.internal.simulator.crawl.VirtualCrawl;
import dev.perennial.internal.simulator.crawl.VirtualWeb;
import dev.perennial.internal.store.views.StoredQueries;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pages that all change at the same moments, in a whole crawl. Page 0 alternates between two topics, as does page 1. */
class QueriesInTheLoopTest implements VirtualWeb {
    private static final int PAGES = 8;
    private static final Duration PHASE = Duration.ofMinutes(5);
    private static final List<List<String>> TEXTS = List.of(
            List.of("Storms are coming from the west.", "Rivers rise and floods close roads."),
            List.of("Apples ripen early in our orchard.", "Fresh plums went to market by cart."),
            List.of("The cat sleeps on a warm sill.", "Lunch was soup again, with bread."));

    private final long[] changes =
            new SplittableRandom(1).longs(150, 0, 4 * PHASE.toMillis()).toArray();
    private final int[] visits = new int[PAGES];
    private final List<PageState> fetched = new ArrayList<>();
    private VirtualCrawl crawl;

    @ParameterizedTest
    @ValueSource(strings = {"", "1/s"})
    void visitsFollowTheQueriesAsTheyAreTurnedOnChangedAndTurnedOff(String budget) {
        Settings settings = Settings.DEFAULTS.with(CrawlSettings.DELAY, "0").with(CrawlSettings.MIN_INTERVAL, "1s");
        crawl = new VirtualCrawl(budget.isEmpty() ? settings : settings.with(CrawlSettings.BUDGET, budget), 2, this);
        crawl.watch(sent -> fetched.addAll(sent.message() instanceof FetchTask task ? task.getPagesList() : List.of()));
        crawl.seed(IntStream.range(0, PAGES)
                .mapToObj(page -> "http://site" + page + ".test/")
                .toList());
        crawl.run(Duration.ofMinutes(1));

        phase("storm", "flood");
        assertThat(visits[0]).isGreaterThan(2 * maxVisitsOfOtherPages(0));
        assertThat(Arrays.stream(visits).min().orElseThrow()).isPositive();

        phase("apples", "plums");
        assertThat(visits[1]).isGreaterThan(2 * maxVisitsOfOtherPages(1));

        phase();
        assertThat(visits[1]).isLessThan(2 * visits[2]);
        // Not even at their first visit: the scheduler has planned them anew.
        assertThat(fetched).isNotEmpty().noneMatch(PageState::hasSearch);
    }

    private void phase(String... queries) {
        TermCounter counter = new TermCounter();
        Stream.of(queries).forEach(query -> counter.accept(new SearchQuery(query, 1)));
        StoredQueries stored = new StoredQueries(crawl.store());
        stored.publish(QueryWorkload.nextTerms(stored.terms(), counter.terms()));
        crawl.run(Duration.ofSeconds(5));
        fetched.clear();
        crawl.run(PHASE.dividedBy(2));
        Arrays.fill(visits, 0);
        crawl.run(PHASE.dividedBy(2));
    }

    private int maxVisitsOfOtherPages(int page) {
        return IntStream.range(0, PAGES)
                .filter(other -> other != page)
                .map(other -> visits[other])
                .max()
                .orElseThrow();
    }

    @Override
    public HttpResponse answer(WebUrl url, HttpHeaders request, long now) {
        if (!url.path().equals("/")) {
            return HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY);
        }
        int page = Integer.parseInt(url.host().replaceAll("\\D", ""));
        visits[page]++;
        int version = (int) Arrays.stream(changes)
                .filter(time -> time <= now - VirtualClock.START)
                .count();
        // Without the number, two texts that take turns would be noise.
        String text = TEXTS.get(Math.min(page, 2)).get(version % 2) + " Bulletin " + version + ".";
        return HttpResponse.of(200, HttpHeaders.of("Content-Type", "text/html"), ByteString.copyFromUtf8("<p>" + text));
    }
}
