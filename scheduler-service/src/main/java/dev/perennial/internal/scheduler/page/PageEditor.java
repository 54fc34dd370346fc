package dev.perennial.internal.scheduler.page;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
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
    private final KnownUrls knownUrls;
    private final VersionIndex versions;
    private final SupersededRecords superseded;
    private final InFlightPages inFlightPages;
    private final RevisitSchedule revisitSchedule;
    private final PartitionTotals partitionTotals;
    private final CollectionPolicy policy;
    private final RankingHooks rankHooks;
    private final HoldRule holdRule;
    private final HeldUrls held;

    PageEditor(
            KnownUrls knownUrls,
            VersionIndex versions,
            SupersededRecords superseded,
            InFlightPages inFlightPages,
            RevisitSchedule revisitSchedule,
            PartitionTotals partitionTotals,
            CollectionPolicy policy,
            RankingHooks rankHooks,
            HoldRule holdRule,
            HeldUrls held) {
        this.held = held;
        this.knownUrls = knownUrls;
        this.versions = versions;
        this.superseded = superseded;
        this.inFlightPages = inFlightPages;
        this.revisitSchedule = revisitSchedule;
        this.partitionTotals = partitionTotals;
        this.policy = policy;
        this.rankHooks = rankHooks;
        this.holdRule = holdRule;
    }

    public void refetch(LoadedSite site, String url, long now) {
        Optional<Flight> inFlight = inFlightPages.find(url);
        if (inFlight.isPresent()) {
            inFlightPages.put(inFlight.get().toBuilder().setRefetch(true).build());
            return;
        }
        liveRow(site, url).ifPresent(row -> {
            PageState page =
                    currentState(url, row, now).toBuilder().setDueMs(now).build();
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
    public Optional<PageState> takeForCapture(LoadedSite site, Wanted wanted, long now) {
        Link link = wanted.getLink();
        return liveRow(site, link.getUrl()).map(row -> {
            PageState page = currentState(link.getUrl(), row, now);
            if (PartitionTotals.isUnfetched(page)) {
                // The URL index does not hold these fields, so they are taken from the link.
                page = policy.of(page).hinted(page, link.getHint(), now).orElse(page).toBuilder()
                        .setChain(link.getChain())
                        .setReferrer(link.getReferrer())
                        .setRedirects(link.getRedirects())
                        .build();
            }
            KnownUrl explained = row.toBuilder()
                    .setFiledReason("A capture of the site has asked for a visit.")
                    .setFiledVisitMs(now)
                    .build();
            PageState filed =
                    supersede(site, explained, page.toBuilder().clearTicket().build());
            // A scheduler that only captures makes no sweep, so the superseded record would long be counted beside the
            // new one.
            boolean countedAlready =
                    holdRule.captureOnly() && !PartitionTotals.isUnfetched(page) && !KnownUrls.isUnscheduled(row);
            PageState taken = filed.toBuilder()
                    .setTicket(wanted.getTicket())
                    .setUncounted(countedAlready)
                    .build();
            partitionTotals.replace(site, filed, taken);
            return taken;
        });
    }

    /** Applies an edit to a page's weight, fixed interval, depth, role, collections or marked noise. */
    public void amend(LoadedSite site, String url, UnaryOperator<PageState> edit, CollectionPrices prices, long now) {
        Optional<Flight> inFlight = inFlightPages.find(url);
        if (inFlight.isPresent()) {
            PageState edited = edit.apply(inFlight.get().getPage());
            if (!edited.equals(inFlight.get().getPage())) {
                inFlightPages.put(inFlight.get().toBuilder()
                        .setPage(edited)
                        .setEdited(true)
                        .build());
            }
            return;
        }
        liveRow(site, url).ifPresent(row -> {
            PageState page = currentState(url, row, now);
            PageState edited = edit.apply(page);
            if (!edited.equals(page)) {
                reschedule(site, row, edited, prices, now);
            }
        });
    }

    public void setImportance(LoadedSite site, String url, int importance, CollectionPrices prices, long now) {
        if (liveRow(site, url).filter(KnownUrl::hasHeld).isEmpty()) {
            amend(site, url, page -> page.toBuilder().setImportance(importance).build(), prices, now);
        }
    }

    /** Takes a page that is not in flight off the schedule. Returns its row, not yet stored, with the record to go on from. */
    public KnownUrl unschedule(LoadedSite site, String url, KnownUrl row, long now) {
        superseded.add(site, url);
        return withNewGeneration(site, row, currentState(url, row, now)).toBuilder()
                .clearFiledReason()
                .clearFiledVisitMs()
                .build();
    }

    /** Offers the policy what sitemaps or feeds now say about known pages, by URL. */
    void applyHints(
            LoadedSite site, Map<String, Hint> hints, Map<String, KnownUrl> rows, CollectionPrices prices, long now) {
        Map<String, LatestVisit> latest = versions.latest(hints.keySet());
        hints.forEach((url, hint) -> {
            if (inFlightPages.find(url).isPresent()) {
                // The hint stays unrecorded, so it is offered again with the next sitemap.
                return;
            }
            KnownUrl row = requireNonNull(rows.get(url)).toBuilder()
                    .setHintedMs(hintedTimeMs(hint, now))
                    .build();
            UrlIndex.current(row, Optional.ofNullable(latest.get(url)).map(LatestVisit::getPage))
                    .filter(page -> !PartitionTotals.isUnfetched(page) && !KnownUrls.isUnscheduled(row))
                    .flatMap(page -> policy.of(page).hinted(page, hint, now))
                    .ifPresentOrElse(
                            page -> reschedule(site, row, page, prices, now), () -> knownUrls.put(site, url, row));
        });
    }

    /** See {@code KnownUrl.hinted_ms}. A time far in the future would hide every later one. */
    static long hintedTimeMs(Hint hint, long now) {
        return hint.getModifiedMs() > now + Duration.ofDays(1).toMillis() ? 1 : Math.max(1, hint.getModifiedMs());
    }

    /** The URL stays known, so links do not bring it back; a seed does. */
    public void remove(LoadedSite site, String url) {
        liveRow(site, url).ifPresent(row -> {
            inFlightPages
                    .find(url)
                    .ifPresentOrElse(
                            inFlight -> {
                                inFlightPages.remove(inFlight);
                                partitionTotals.remove(site, inFlight.getPage());
                            },
                            () -> markSuperseded(site, url, row));
            KnownUrl counted = held.forget(site, url, row);
            Memberships.idsOf(row).forEach(id -> site.countMember(id, -1));
            long generation = superseded.nextGeneration(site);
            knownUrls.put(
                    site,
                    url,
                    rankHooks.onPageRemoved(site, url, counted).toBuilder()
                            .setRemoved(true)
                            .setMinGeneration(generation)
                            .setLatestFromGeneration(generation)
                            .clearFiled()
                            .build());
        });
    }

    public void removeSite(LoadedSite site) {
        // Taken out now, so that a page that is seeded again is never matched with its old in-flight record.
        for (Flight inFlight : inFlightPages.all()) {
            if (PageUrls.hostOf(inFlight.getPage().getUrl()).equals(site.host())) {
                inFlightPages.remove(inFlight);
                partitionTotals.remove(site, inFlight.getPage());
            }
        }
        rankHooks.onSiteRemoved(site);
        held.discardAll(site);
        superseded.addAll(site);
        revisitSchedule.discardQueues(site);
        site.state().setRemoved(true).clearErrands().clearCookies();
    }

    private void reschedule(LoadedSite site, KnownUrl row, PageState page, CollectionPrices prices, long now) {
        KnownUrl.Builder explained = row.toBuilder().clearFiledReason().clearFiledVisitMs();
        PageState planned = page;
        if (!PartitionTotals.isUnfetched(page)) {
            planned = policy.plan(page, site.model(), prices, now);
            VisitForecast forecast = policy.forecast(planned, site.model(), prices);
            explained.setFiledReason(forecast.reason()).setFiledVisitMs(Math.max(now, forecast.visitMs()));
        }
        revisitSchedule.schedule(site, supersede(site, explained.build(), planned), now);
    }

    private PageState supersede(LoadedSite site, KnownUrl row, PageState page) {
        markSuperseded(site, page.getUrl(), row);
        PageState unranked = KnownUrls.isUnscheduled(row)
                ? page.toBuilder().clearRankedAs().clearImportance().build()
                : page;
        KnownUrl withNewGeneration = withNewGeneration(
                site, rankHooks.onScheduled(site, page.getUrl(), held.forget(site, page.getUrl(), row)), unranked);
        knownUrls.put(site, page.getUrl(), withNewGeneration);
        partitionTotals.add(site, withNewGeneration.getFiled());
        return withNewGeneration.getFiled();
    }

    private KnownUrl withNewGeneration(LoadedSite site, KnownUrl row, PageState page) {
        long generation = superseded.nextGeneration(site);
        return row.toBuilder()
                .setMinGeneration(generation)
                .setLatestFromGeneration(generation)
                .setFiled(page.toBuilder()
                        .setGeneration(generation)
                        .clearLostVisits()
                        .clearUncounted())
                .build();
    }

    private void markSuperseded(LoadedSite site, String url, KnownUrl row) {
        if (!KnownUrls.isUnscheduled(row)) {
            superseded.add(site, url);
        }
    }

    private PageState currentState(String url, KnownUrl row, long now) {
        return UrlIndex.current(row, versions.latest(url).map(LatestVisit::getPage))
                .orElseGet(() -> {
                    PageState page = Memberships.unvisited(url, row);
                    return policy.of(page).admit(page, Hint.getDefaultInstance(), now);
                });
    }

    private Optional<KnownUrl> liveRow(LoadedSite site, String url) {
        return knownUrls.get(site, url).filter(row -> !row.getRemoved());
    }
}
