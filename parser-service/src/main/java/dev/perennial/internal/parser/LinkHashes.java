package dev.perennial.internal.parser;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.discovery.DiscoveryPaths;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The URL hashes of the pages on its own host that a revisited page links to, from which the scheduler learns its
 * yield.
 */
final class LinkHashes {
    /** Of a longer list, so many are taken from either end, where new entries are added. */
    private static final int AT_EACH_END = 512;

    private LinkHashes() {}

    static Set<Integer> of(String pageHost, ParsedDocument document, LinkRules rules) {
        Set<Integer> hashes = new LinkedHashSet<>();
        List<FoundLink> links = rules.follows(document) ? document.links() : List.of();
        for (int i = 0; i < links.size(); i++) {
            FoundLink link = links.get(i);
            if ((i < AT_EACH_END || i >= links.size() - AT_EACH_END) && DiscoveryPaths.counts(link.role())) {
                WebUrl url = rules.canonical(link.url());
                if (url.host().equals(pageHost)) {
                    hashes.add(DiscoveryPaths.hashOf(url.toString()));
                }
            }
        }
        return hashes;
    }
}
