package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageTraits;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides whether a URL that has just been fetched is only another name for a page. */
final class AliasFinder {
    /** A page that is, or will be, on the schedule. Its state is empty before its first fetch. */
    record Original(String url, KnownUrl row, Optional<PageState> state) {
        boolean showed(long textHash) {
            return state.filter(page -> page.getTextHash() == textHash).isPresent();
        }

        boolean isLive() {
            return state.filter(page -> page.getPresence() == Presence.PRESENCE_LIVE)
                    .isPresent();
        }
    }

    /** An original may have become an alias since. */
    private static final int MAX_HOPS = 3;

    private final KnownUrls knownUrls;
    private final VersionIndex versions;
    private final LinkAdmission admission;
    private final DerivedLinks links;

    AliasFinder(KnownUrls knownUrls, VersionIndex versions, LinkAdmission admission, DerivedLinks links) {
        this.knownUrls = knownUrls;
        this.versions = versions;
        this.admission = admission;
        this.links = links;
    }

    /** The page that stands for a URL, if it is another than this one and in all of its collections. */
    Optional<Original> resolve(LoadedSite site, String url, PageState alias) {
        String current = url;
        for (int hop = 0; hop < MAX_HOPS && !current.isEmpty() && !current.equals(alias.getUrl()); hop++) {
            KnownUrl row = knownUrls.get(site, current).orElse(null);
            if (row == null || !Memberships.idsOf(row).containsAll(Memberships.idsOf(alias))) {
                break;
            }
            if (row.getHeld().getReason() == Held.Reason.REASON_RULE) {
                return Optional.of(new Original(
                        current,
                        row,
                        UrlIndex.current(row, versions.latest(current).map(LatestVisit::getPage))
                                .filter(page -> !PartitionTotals.isUnfetched(page))));
            }
            current = row.getHeld().getOriginal();
        }
        return Optional.empty();
    }

    /** Whether the target of the page's redirect is in the scope of its collections. */
    boolean isInScope(PageState page, PageTraits traits) {
        return WebUrl.parse(traits.getRedirectTarget())
                .filter(target -> admission.covers(page, target))
                .isPresent();
    }

    boolean isKnown(LoadedSite site, String url) {
        return knownUrls.get(site, url).isPresent();
    }

    /** Brings the target of a redirect into the crawl, where it takes the page's place. */
    Optional<Held.Builder> byRedirect(
            LoadedSite site, PageState page, PageTraits traits, CollectionPrices prices, long now) {
        WebUrl target = WebUrl.parse(traits.getRedirectTarget())
                .filter(url -> url.host().equals(site.host()))
                .orElse(null);
        if (target == null) {
            return Optional.empty();
        }
        boolean seed = page.getRole() == PageRole.PAGE_ROLE_SEED;
        // A seed that is sent on for the moment stays what the operator watches, unless that leaves it without a scope.
        // And some servers send every request on to a fresh URL.
        boolean stays = !traits.getPermanent() && (page.getRedirects() > 0 || (seed && isInScope(page, traits)));
        if ((stays || page.getRedirects() >= CrawlSettings.MAX_REDIRECTS) && !isKnown(site, target.toString())) {
            return Optional.empty();
        }
        List<LinkAdmission.Offer> offers = new ArrayList<>();
        for (Link.Builder link : links.inPlaceOf(page, target)) {
            link.setRedirects(page.getRedirects() + 1)
                    .setDirectory(seed && SeedScope.leadsToDirectory(page.getUrl(), target));
            if (page.hasTrace()) {
                link.getTraceBuilder()
                        .setBarrenRun(page.getTrace().getBarrenRun())
                        .addVia(page.getShape())
                        .addAllVia(page.getTrace().getViaList());
            }
            if (page.hasTrail()) {
                link.setTrail(page.getTrail());
            }
            offers.add(new LinkAdmission.Offer(link.build(), target));
        }
        admission.offer(Map.of(site.host(), offers), prices, now);
        return resolve(site, target.toString(), page).map(original -> alias(Held.Reason.REASON_REDIRECT, original));
    }

    /** What the parser remembers is checked against the original's own record. */
    Optional<Held.Builder> byContent(LoadedSite site, PageState before, PageState after, PageTraits traits) {
        if (traits.getTextHash() == 0) {
            return Optional.empty();
        }
        Optional<Held.Builder> canonical = resolve(site, traits.getCanonical(), before)
                // Many sites name their home page on every page, so the name alone proves nothing.
                .filter(original -> original.isLive()
                        && (original.showed(traits.getTextHash())
                                || (traits.getNovelty() != PageTraits.Novelty.NOVELTY_NEW
                                        && isVariant(after, original))))
                .map(original -> alias(Held.Reason.REASON_CANONICAL, original));
        return canonical
                .or(() -> resolve(site, traits.getSameAs(), before)
                        .filter(original -> original.isLive() && original.showed(traits.getTextHash()))
                        .map(original -> alias(Held.Reason.REASON_DUPLICATE, original)))
                .or(() -> resolve(site, before.getAliasOf(), before)
                        .filter(original -> original.isLive() && original.showed(traits.getTextHash()))
                        .map(original -> alias(Held.Reason.REASON_DUPLICATE, original)))
                .or(() -> site.state().getKnowledge().getCatchAll().getTextHash() == traits.getTextHash()
                        ? Optional.of(Held.newBuilder().setReason(Held.Reason.REASON_CATCH_ALL))
                        : Optional.empty());
    }

    /** Whether the page names a canonical URL that waits for its first fetch. */
    boolean awaitsCanonical(LoadedSite site, PageState page, PageTraits traits) {
        return !page.getAwaitedCanonical()
                && resolve(site, traits.getCanonical(), page)
                        .filter(original ->
                                original.state().isEmpty() && !original.row().hasHeld())
                        .isPresent();
    }

    /** It has the original's title, and that is not the home page, whose title a site may give to all. */
    private static boolean isVariant(PageState page, Original original) {
        UrlParameters url = UrlParameters.of(original.url());
        return !page.getTitle().isEmpty()
                && original.state().map(PageState::getTitle).orElse("").equals(page.getTitle())
                && !(url.path().equals("/") && url.parameters().isEmpty());
    }

    private static Held.Builder alias(Held.Reason reason, Original original) {
        return Held.newBuilder().setReason(reason).setOriginal(original.url());
    }
}
