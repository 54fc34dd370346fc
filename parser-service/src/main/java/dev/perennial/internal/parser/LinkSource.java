package dev.perennial.internal.parser;

import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A page as one of its collections sees it, with that collection's rules for the links on it.
 *
 * @param first whether it is the page's first collection, which alone counts its links for the order of the crawl
 */
record LinkSource(
        PageState page,
        String host,
        Membership membership,
        CrawlCollection collection,
        PerCollection<ParserRules> allRules,
        boolean first) {
    static List<LinkSource> allOf(
            PageState page, String host, CollectionSet collections, PerCollection<ParserRules> rules) {
        List<LinkSource> sources = new ArrayList<>();
        for (Membership membership : Memberships.of(page)) {
            sources.add(new LinkSource(
                    Memberships.asSeenBy(membership, page),
                    host,
                    membership,
                    collections.get(membership.getCollection()),
                    rules,
                    sources.isEmpty()));
        }
        return sources;
    }

    ParserRules rules() {
        return allRules.forHost(collection, host);
    }

    /** A link is judged by the rules for the site that it leads to. */
    LinkRules rulesOf(String targetHost) {
        return allRules.forHost(collection, targetHost).links();
    }

    Optional<LinkSignals> signals() {
        return first ? Optional.of(rules().signals()) : Optional.empty();
    }

    boolean coversAll() {
        return rules().coversAll();
    }

    Optional<Link.Builder> linkTo(FoundLink found) {
        return rules().links().from(page, found).map(this::forCollection);
    }

    Link.Builder redirect() {
        return forCollection(rules().links().fromRedirect(page));
    }

    private Link.Builder forCollection(Link.Builder link) {
        return link.setCollection(collection.id())
                .setRootSeed(membership.getRootSeed())
                .setLinksVersion(collection.linksVersion());
    }
}
