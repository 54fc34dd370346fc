package dev.perennial.internal.simulator.ordering;

import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.simulator.crawl.VirtualCrawl;
import dev.perennial.internal.store.views.StatusRows;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** One pass over a static web in virtual time, and what it fetched when. */
public final class OrderedCrawl {
    private static final Duration QUIET = Duration.ofMinutes(2);

    private final StaticWeb web;
    private final VirtualCrawl crawl;
    private final Set<String> fetched = new LinkedHashSet<>();

    /** The budget must be too small to fetch from every site at once, or there is no choice between sites. */
    public OrderedCrawl(StaticWeb web, Settings settings, int partitions) {
        this.web = web;
        crawl = new VirtualCrawl(
                settings.with(SchedulerSettings.ONCE, "true").with(ScopeSettings.REQUISITES, "false"),
                partitions,
                (url, request, now) -> {
                    if (web.urls().contains(url.toString())) {
                        fetched.add(url.toString());
                    }
                    return web.answer(url, request, now);
                });
        crawl.seed(web.seeds());
        for (int before = -1; before < fetched.size(); crawl.run(QUIET)) {
            before = fetched.size();
        }
    }

    public int fetches() {
        return fetched.size();
    }

    /** The share of the wanted pages that had been fetched after a share of all pages. */
    public double found(Set<String> wanted, double progress) {
        return (double) fetched.stream()
                        .limit(Math.round(progress * web.urls().size()))
                        .filter(wanted::contains)
                        .count()
                / wanted.size();
    }

    /** The pages that are kept in the end, under the page limit. */
    public Set<String> keptPages() {
        return web.urls().stream()
                .filter(url -> rankStateOf(url)
                        .filter(rankState -> rankState.getPlace() != Standing.Place.PLACE_OUTSIDE)
                        .isPresent())
                .collect(Collectors.toSet());
    }

    /** Scaled to sum to the number of pages, which accounts for those without links. */
    public Map<String, Double> pageRank() {
        Map<String, Double> ranks = new LinkedHashMap<>();
        web.urls()
                .forEach(url -> ranks.put(
                        url, 1 + rankStateOf(url).map(Standing::getRank).orElse(0.0)));
        double scale = ranks.size()
                / ranks.values().stream().mapToDouble(Double::doubleValue).sum();
        ranks.replaceAll((url, rank) -> rank * scale);
        return ranks;
    }

    public Optional<Standing> rankStateOf(String url) {
        return new UrlIndex(crawl.store()).get(PageUrls.hostOf(url), url).map(KnownUrl::getStanding);
    }

    public long total(ToLongFunction<Totals> count) {
        return new StatusRows(crawl.store())
                .all().stream().map(PartitionStatus::getTotals).mapToLong(count).sum();
    }
}
