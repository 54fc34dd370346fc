package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.site.LoadedSite;
import java.util.ArrayList;
import java.util.List;

/** Makes the links that the scheduler derives from a page: its URL without a parameter, a probe, its redirect's target. */
final class DerivedLinks {
    private final PartitionCollections collections;
    private final PendingEffects effects;
    private final PerCollection<ScopeConfig> scopes = new PerCollection<>(ScopeConfig::from);
    private final PerCollection<LinkFilter> filters =
            new PerCollection<>(settings -> new LinkFilter(ScopeConfig.from(settings)));

    DerivedLinks(PartitionCollections collections, PendingEffects effects) {
        this.collections = collections;
        this.effects = effects;
    }

    /** Whether all of these collections want traps avoided, and the operator has not overruled that for the site. */
    boolean avoidsTraps(LoadedSite site, List<Integer> ids) {
        for (int id : ids) {
            if (!scopes.forHost(collections.get(id), site.host()).avoidTraps()) {
                return false;
            }
        }
        return !site.state().getRulesOrBuilder().getOverruled();
    }

    /** Links to a URL of the same host in the page's place, one for each of its collections whose filter allows that. */
    List<Link.Builder> inPlaceOf(PageState page, WebUrl url) {
        List<Link.Builder> links = new ArrayList<>();
        for (Membership membership : Memberships.of(page)) {
            PageRole role = Memberships.asSeenBy(membership, page).getRole();
            if (filters.forHost(collections.get(membership.getCollection()), url.host())
                    .check(url, membership.getDepth(), role)
                    .isEmpty()) {
                links.add(Link.newBuilder()
                        .setUrl(url.toString())
                        .setRole(role)
                        .setDepth(membership.getDepth())
                        .setChain(page.getChain())
                        .setReferrer(page.getReferrer())
                        .setWeight(page.getWeightByRule() ? 0 : page.getWeight())
                        .setFixedIntervalMs(page.getIntervalByRule() ? 0 : page.getFixedIntervalMs())
                        .setCollection(membership.getCollection())
                        .setRootSeed(membership.getRootSeed())
                        .setLinksVersion(membership.getLinksVersion()));
            }
        }
        return links;
    }

    /** Sends such links through the inbox, as ordinary ones even if the page is a seed. */
    void send(PageState page, String url, LinkTrace trace) {
        WebUrl.parse(url).ifPresent(parsed -> {
            Links.Builder message = Links.newBuilder().setHost(parsed.host());
            PageState ordinary = page.getRole() == PageRole.PAGE_ROLE_SEED
                    ? page.toBuilder().setRole(PageRole.PAGE_ROLE_PAGE).build()
                    : page;
            inPlaceOf(ordinary, parsed)
                    .forEach(link ->
                            message.addLinks(link.setTrace(trace).clearWeight().clearFixedIntervalMs()));
            if (message.getLinksCount() > 0) {
                effects.sendToOwnerOf(
                        parsed.host(), SchedulerMessage.newBuilder().setLinks(message));
            }
        });
    }
}
