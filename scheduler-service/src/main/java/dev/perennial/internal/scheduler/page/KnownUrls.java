package dev.perennial.internal.scheduler.page;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.index.IndexShard;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.VisitForecast;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The scheduler's view of the URL index, which includes the rows that await the next checkpoint. */
public final class KnownUrls {
    private final PendingEffects effects;

    public KnownUrls(PendingEffects effects) {
        this.effects = effects;
    }

    /** Whether the page has no record in any queue, but only in its row. */
    public static boolean isUnscheduled(KnownUrl row) {
        return row.getStanding().getPlace() != Standing.Place.PLACE_SCHEDULED || row.hasHeld();
    }

    /** Reads the rows of many sites in one go. */
    public void prefetch(List<String> urls) {
        effects.prefetch(urls.stream()
                .distinct()
                .map(url -> UrlIndex.keyOf(PageUrls.hostOf(url), url))
                .toList());
    }

    /** By URL, for those that the site knows. One batched read. */
    public Map<String, KnownUrl> getAll(LoadedSite site, Collection<String> urls) {
        Map<String, KnownUrl> byUrl = new HashMap<>();
        effects.getAll(urls.stream()
                        .distinct()
                        .map(url -> UrlIndex.keyOf(site.host(), url))
                        .toList())
                .forEach((key, value) -> {
                    KnownUrl row = RecordDecoder.parse(KnownUrl.parser(), value);
                    if (row.getSiteEra() == site.era()) {
                        byUrl.put(key.row().toStringUtf8(), row);
                    }
                });
        return byUrl;
    }

    public Optional<KnownUrl> get(LoadedSite site, String url) {
        return Optional.ofNullable(getAll(site, List.of(url)).get(url));
    }

    /**
     * The index shard for a URL that is being admitted: the one that has its visits if it was known before, or the
     * next.
     */
    int assignShard(LoadedSite site, String url) {
        Optional<ByteString> former = effects.get(UrlIndex.keyOf(site.host(), url));
        if (former.isPresent()) {
            return RecordDecoder.parse(KnownUrl.parser(), former.get()).getShelf();
        }
        long assigned = site.counts().getShelved();
        site.counts().setShelved(assigned + 1);
        return (int) (assigned / IndexShard.PAGES);
    }

    public void put(LoadedSite site, String url, KnownUrl row) {
        effects.put(UrlIndex.keyOf(site.host(), url), row.toByteString());
    }

    /** Records a page that the scheduler planned anew as it accepted its visit, and the reason. */
    void saveState(LoadedSite site, PageState page, VisitForecast forecast) {
        get(site, page.getUrl())
                .map(row -> row.toBuilder()
                        .setFiled(page)
                        .setFiledReason(forecast.reason())
                        .setFiledVisitMs(forecast.visitMs())
                        .setLatestFromGeneration(page.getGeneration()))
                .ifPresent(row -> put(site, page.getUrl(), row.build()));
    }

    /** Records the state of pages whose latest visit in the version index may not be the one that was accepted. */
    public void saveState(LoadedSite site, List<PageState> pages, int generationsAhead) {
        Map<String, KnownUrl> rows =
                getAll(site, pages.stream().map(PageState::getUrl).toList());
        for (PageState page : pages) {
            KnownUrl row = rows.get(page.getUrl());
            if (row != null) {
                put(
                        site,
                        page.getUrl(),
                        row.toBuilder()
                                .setFiled(page)
                                .clearFiledReason()
                                .clearFiledVisitMs()
                                .setLatestFromGeneration(page.getGeneration() + generationsAhead)
                                .build());
            }
        }
    }
}
