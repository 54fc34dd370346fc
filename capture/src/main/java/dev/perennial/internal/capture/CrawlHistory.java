package dev.perennial.internal.capture;

import com.google.common.collect.Iterators;
import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.CapturedPage;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What the crawl knew before a capture: the last capture of the same URL, and the pages in the version index. */
final class CrawlHistory {
    private static final int BATCH = 256;
    private static final int SITES_SAMPLED = 100;
    private static final int PAGES_SAMPLED = 50;

    private final CrawlStateReader crawl;
    private final ArchivedUrls archived;
    private final Optional<String> previousId;
    private final Map<String, CapturedPage> previous = new LinkedHashMap<>();

    CrawlHistory(CrawlStateReader crawl, String url) {
        this.crawl = crawl;
        archived = new ArchivedUrls(crawl.store());
        CaptureLog log = new CaptureLog(crawl.store());
        previousId = log.lastComplete(url);
        previousId.ifPresent(id -> log.pages(id).forEach(page -> previous.put(page.getUrl(), page)));
    }

    Optional<String> previousId() {
        return previousId;
    }

    /** By URL, each after its parent. */
    Map<String, CapturedPage> previous() {
        return previous;
    }

    /** The pages of the last capture, whatever the crawl has seen of them since. */
    void forEachPrevious(Consumer<PageState> action) {
        forEachLatest(previous.keySet().iterator(), visit -> action.accept(visit.getPage()));
    }

    /** The live pages of one scheme, host and port, nearest to their seed first, in case not all have room. */
    List<PageState> livePages(WebUrl url) {
        String prefix = url.origin() + "/";
        List<PageState> pages = new ArrayList<>();
        Stream<String> urls = archived.ofSite(url.host())
                .filter(found -> found.startsWith(prefix))
                .limit(2L * CaptureFrontier.MOST_PAGES);
        forEachLatest(urls.iterator(), visit -> {
            PageState page = visit.getPage();
            if (page.getPresence() == Presence.PRESENCE_LIVE) {
                pages.add(PageState.newBuilder()
                        .setUrl(page.getUrl())
                        .setRole(page.getRole())
                        .setDepth(page.getDepth())
                        .setChain(page.getChain())
                        .build());
            }
        });
        pages.sort(Comparator.comparingInt(PageState::getDepth));
        return pages;
    }

    /** Changes a second by URL, for those of the pages that have been watched. */
    Map<String, Double> rates(Stream<String> urls) {
        Map<String, Double> rates = new LinkedHashMap<>();
        forEachLatest(urls.iterator(), visit -> {
            String url = visit.getPage().getUrl();
            // The crawl may take for noise what makes a capture incoherent.
            long changedWithinMs = previous.getOrDefault(url, CapturedPage.getDefaultInstance())
                    .getChangedWithinMs();
            double rate = Math.max(visit.getChangesPerDay() / 86_400, changedWithinMs == 0 ? 0 : 1e3 / changedWithinMs);
            if (rate > 0) {
                rates.put(url, rate);
            }
        });
        return rates;
    }

    /** The same for some pages of some of the crawl's sites. */
    Map<String, Double> sampleOfRates() {
        return rates(crawl.sites().list("", SITES_SAMPLED).stream()
                .flatMap(site -> archived.ofSite(site.getHost()).limit(PAGES_SAMPLED)));
    }

    private void forEachLatest(Iterator<String> urls, Consumer<LatestVisit> action) {
        Iterators.partition(urls, BATCH).forEachRemaining(batch -> {
            Map<String, LatestVisit> latest = crawl.index().latest(batch);
            batch.stream().map(latest::get).filter(Objects::nonNull).forEach(action);
        });
    }
}
