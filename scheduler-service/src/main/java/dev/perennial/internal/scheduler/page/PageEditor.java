package dev.perennial.internal.scheduler.page;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.VisitForecast;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Wanted;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Changes pages from outside the revisit loop: for the operator, a repeated seed, or a sitemap's hint. */
public final class PageEditor {
    private final KnownUrls known;
    private final VersionIndex versions;
    private final SupersededRecords voids;
    private final InFlightPages inFlightPages;
    private final RevisitSchedule revisitSchedule;
    private final PartitionTotals partitionTotals;
    private final RevisitPolicy policy;
    private final PageRankHooks standings;
    private final HoldRule holdRule;

    public PageEditor(
            KnownUrls known,
            VersionIndex versions,
            SupersededRecords voids,
            InFlightPages inFlightPages,
            RevisitSchedule revisitSchedule,
            PartitionTotals partitionTotals,
            RevisitPolicy policy,
            PageRankHooks standings,
            HoldRule holdRule) {
        this.known = known;
        this.versions = versions;
        this.voids = voids;
        this.inFlightPages = inFlightPages;
        this.revisitSchedule = revisitSchedule;
        this.partitionTotals = partitionTotals;
        this.policy = policy;
        this.standings = standings;
        this.holdRule = holdRule;
    }

    public void refetch(LoadedSite site, String url, long now) {
        Optional<Flight> flight = inFlightPages.of(url);
        if (flight.isPresent()) {
            inFlightPages.put(flight.get().toBuilder().setRefetch(true).build());
            return;
        }
        liveRow(site, url).ifPresent(row -> {
            PageState page = current(url, row, now).toBuilder().setDueMs(now).build();
            site.add(
                    SiteQueue.REQUESTED,
                    supersede(
                            site,
                            row.toBuilder()
                                    .setFiledReason("An operator has asked for a visit.")
                                    .setFiledVisitMs(now)
                                    .build(),
                            page));
        });
    }

    /** Takes a page that is not in flight out of its queue, for a capture's visit. Empty if the crawl does not have it. */
    public Optional<PageState> takeOut(LoadedSite site, Wanted wanted, long now) {
        Link link = wanted.getLink();
        return liveRow(site, link.getUrl()).map(row -> {
            PageState page = current(link.getUrl(), row, now);
            if (PartitionTotals.isUnfetched(page)) {
                // Only the queued record had these.
                page = policy.hinted(page, link.getHint(), now).orElse(page).toBuilder()
                        .setChain(link.getChain())
                        .setRedirects(link.getRedirects())
                        .build();
            }
            KnownUrl explained = row.toBuilder()
                    .setFiledReason("A capture of the site has asked for a visit.")
                    .setFiledVisitMs(now)
                    .build();
            PageState filed =
                    supersede(site, explained, page.toBuilder().clearTicket().build());
            // A scheduler that only captures makes no sweep, so the void record would count beside the new one for
            // long.
            boolean countedAlready =
                    holdRule.heldOnly() && !PartitionTotals.isUnfetched(page) && !KnownUrls.isUnscheduled(row);
            PageState taken = filed.toBuilder()
                    .setTicket(wanted.getTicket())
                    .setUncounted(countedAlready)
                    .build();
            partitionTotals.replace(site, filed, taken);
            return taken;
        });
    }

    /** Applies an edit to a page's weight, fixed interval, depth or role. */
    public void amend(LoadedSite site, String url, UnaryOperator<PageState> edit, FetchPrice price, long now) {
        Optional<Flight> flight = inFlightPages.of(url);
        if (flight.isPresent()) {
            PageState edited = edit.apply(flight.get().getPage());
            if (!edited.equals(flight.get().getPage())) {
                inFlightPages.put(
                        flight.get().toBuilder().setPage(edited).setEdited(true).build());
            }
            return;
        }
        liveRow(site, url).ifPresent(row -> {
            PageState page = current(url, row, now);
            PageState edited = edit.apply(page);
            if (!edited.equals(page)) {
                reschedule(site, row, edited, price, now);
            }
        });
    }

    public void setImportance(LoadedSite site, String url, int importance, FetchPrice price, long now) {
        amend(site, url, page -> page.toBuilder().setImportance(importance).build(), price, now);
    }

    /** Takes a page that is not in flight off the schedule. Returns its row, not yet stored, with the record to go on from. */
    public KnownUrl withdraw(LoadedSite site, String url, KnownUrl row, long now) {
        voids.add(site, url);
        return succeeded(site, row, current(url, row, now)).toBuilder()
                .clearFiledReason()
                .clearFiledVisitMs()
                .build();
    }

    /** Offers the policy what sitemaps or feeds now say about known pages, by URL. */
    void hint(LoadedSite site, Map<String, Hint> hints, Map<String, KnownUrl> rows, FetchPrice price, long now) {
        Map<String, LatestVisit> latest = versions.latest(hints.keySet());
        hints.forEach((url, hint) -> {
            if (inFlightPages.of(url).isPresent()) {
                // The hint stays unrecorded, so it is offered again with the next sitemap.
                return;
            }
            KnownUrl row = requireNonNull(rows.get(url)).toBuilder()
                    .setHintedMs(hintedMoment(hint, now))
                    .build();
            UrlIndex.current(row, Optional.ofNullable(latest.get(url)).map(LatestVisit::getPage))
                    .filter(page -> !PartitionTotals.isUnfetched(page) && !KnownUrls.isUnscheduled(row))
                    .flatMap(page -> policy.hinted(page, hint, now))
                    .ifPresentOrElse(page -> reschedule(site, row, page, price, now), () -> known.put(site, url, row));
        });
    }

    /** See {@code KnownUrl.hinted_ms}. A time far in the future would hide every later one. */
    static long hintedMoment(Hint hint, long now) {
        return hint.getModifiedMs() > now + Duration.ofDays(1).toMillis() ? 1 : Math.max(1, hint.getModifiedMs());
    }

    /** The URL stays known, so links do not bring it back; a seed does. */
    public void remove(LoadedSite site, String url) {
        liveRow(site, url).ifPresent(row -> {
            inFlightPages
                    .of(url)
                    .ifPresentOrElse(
                            flight -> {
                                inFlightPages.remove(flight);
                                partitionTotals.remove(site, flight.getPage());
                            },
                            () -> voidRecord(site, url, row));
            long generation = voids.nextGeneration(site);
            known.put(
                    site,
                    url,
                    standings.removed(site, url, row).toBuilder()
                            .setRemoved(true)
                            .setMinGeneration(generation)
                            .setLatestFromGeneration(generation)
                            .clearFiled()
                            .build());
        });
    }

    public void removeSite(LoadedSite site) {
        // Taken out now, so that a page that is seeded again never meets its old flight.
        for (Flight flight : inFlightPages.all()) {
            if (PageUrls.hostOf(flight.getPage().getUrl()).equals(site.host())) {
                inFlightPages.remove(flight);
                partitionTotals.remove(site, flight.getPage());
            }
        }
        standings.siteRemoved(site);
        voids.addAll(site);
        revisitSchedule.discardLanes(site);
        site.state().setRemoved(true).clearErrands();
    }

    private void reschedule(LoadedSite site, KnownUrl row, PageState page, FetchPrice price, long now) {
        KnownUrl.Builder explained = row.toBuilder().clearFiledReason().clearFiledVisitMs();
        PageState planned = page;
        if (!PartitionTotals.isUnfetched(page)) {
            planned = policy.plan(page, site.model(), price, now);
            VisitForecast forecast = policy.forecast(planned, site.model(), price);
            explained.setFiledReason(forecast.reason()).setFiledVisitMs(Math.max(now, forecast.visitMs()));
        }
        revisitSchedule.schedule(site, supersede(site, explained.build(), planned), now);
    }

    private PageState supersede(LoadedSite site, KnownUrl row, PageState page) {
        voidRecord(site, page.getUrl(), row);
        PageState unranked = KnownUrls.isUnscheduled(row)
                ? page.toBuilder().clearRankedAs().clearImportance().build()
                : page;
        KnownUrl succeeded = succeeded(site, standings.scheduled(site, page.getUrl(), row), unranked);
        known.put(site, page.getUrl(), succeeded);
        partitionTotals.add(site, succeeded.getFiled());
        return succeeded.getFiled();
    }

    private KnownUrl succeeded(LoadedSite site, KnownUrl row, PageState page) {
        long generation = voids.nextGeneration(site);
        return row.toBuilder()
                .setMinGeneration(generation)
                .setLatestFromGeneration(generation)
                .setFiled(page.toBuilder()
                        .setGeneration(generation)
                        .clearLostVisits()
                        .clearUncounted())
                .build();
    }

    private void voidRecord(LoadedSite site, String url, KnownUrl row) {
        if (!KnownUrls.isUnscheduled(row)) {
            voids.add(site, url);
        }
    }

    private PageState current(String url, KnownUrl row, long now) {
        return UrlIndex.current(row, versions.latest(url).map(LatestVisit::getPage))
                .orElseGet(() -> policy.admit(
                        PageState.newBuilder()
                                .setUrl(url)
                                .setDepth(row.getDepth())
                                .setRole(row.getRole())
                                .setShelf(row.getShelf())
                                .build(),
                        Hint.getDefaultInstance(),
                        now));
    }

    private Optional<KnownUrl> liveRow(LoadedSite site, String url) {
        return known.get(site, url).filter(row -> !row.getRemoved());
    }
}
