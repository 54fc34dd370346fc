package dev.perennial.internal.core.collection;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.util.List;
import java.util.stream.Stream;

/** Reads which collections a page belongs to. A record that names none, as all of format 1, belongs to "default". */
public final class Memberships {
    private static final List<Integer> DEFAULT_ONLY = List.of(CrawlCollection.DEFAULT_ID);

    private Memberships() {}

    /** Never empty. */
    public static List<Membership> of(PageState page) {
        return page.getMembershipsCount() > 0
                ? page.getMembershipsList()
                : List.of(Membership.newBuilder()
                        .setDepth(page.getDepth())
                        .setSeed(page.getRole() == PageRole.PAGE_ROLE_SEED)
                        .build());
    }

    public static List<Integer> idsOf(PageState page) {
        return page.getMembershipsCount() == 0
                ? DEFAULT_ONLY
                : page.getMembershipsList().stream()
                        .map(Membership::getCollection)
                        .toList();
    }

    /** Empty for a URL that is no longer crawled. */
    public static List<Integer> idsOf(KnownUrl row) {
        return row.getRemoved() ? List.of() : orDefault(row.getCollectionsList());
    }

    /** Those whose archive has the URL, as it does once the URL has belonged to them. */
    public static List<Integer> everOf(KnownUrl row) {
        return Stream.concat(orDefault(row.getCollectionsList()).stream(), row.getFormerCollectionsList().stream())
                .toList();
    }

    public static List<Integer> orDefault(List<Integer> ids) {
        return ids.isEmpty() ? DEFAULT_ONLY : ids;
    }

    public static List<String> namesOf(ChangeEvent event) {
        return event.getCollectionsCount() == 0 ? List.of(CrawlCollection.DEFAULT_NAME) : event.getCollectionsList();
    }

    /** The page with these memberships, of which there must be one. */
    public static PageState with(PageState page, List<Membership> memberships) {
        PageState.Builder edited = page.toBuilder().clearMemberships();
        if (!of(edited.build()).equals(memberships)) {
            edited.addAllMemberships(memberships);
        }
        if (memberships.stream().noneMatch(one -> one.getCollection() == page.getPlannedFor())) {
            edited.setPlannedFor(memberships.get(0).getCollection());
        }
        return edited.build();
    }

    /** What its row tells of a page that has no state of its own yet. */
    public static PageState unvisited(String url, KnownUrl row) {
        PageState fresh = PageState.newBuilder()
                .setUrl(url)
                .setDepth(row.getDepth())
                .setRole(row.getRole())
                .setShelf(row.getShelf())
                .build();
        return with(
                fresh,
                idsOf(row).stream()
                        .map(id -> Membership.newBuilder()
                                .setCollection(id)
                                .setDepth(row.getDepth())
                                .setSeed(row.getRole() == PageRole.PAGE_ROLE_SEED)
                                .setRootSeed(row.getRootSeed())
                                .build())
                        .toList());
    }

    /** The page once a visit has given its collections what they were waiting for. */
    public static PageState served(PageState page) {
        return page.getMembershipsCount() == 0
                ? page
                : with(
                        page,
                        page.getMembershipsList().stream()
                                .map(Memberships::served)
                                .toList());
    }

    public static Membership served(Membership membership) {
        return membership.toBuilder().clearNeedsLinks().clearNeedsEvent().build();
    }

    /** The page with the depth and the role that it has in one of its collections. */
    public static PageState asSeenBy(Membership membership, PageState page) {
        PageRole role = page.getRole() == PageRole.PAGE_ROLE_SEED && !membership.getSeed()
                ? PageRole.PAGE_ROLE_PAGE
                : page.getRole();
        return role == page.getRole() && membership.getDepth() == page.getDepth()
                ? page
                : page.toBuilder().setRole(role).setDepth(membership.getDepth()).build();
    }
}
