package dev.perennial.internal.parser;

import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageTraits;
import java.util.List;
import java.util.stream.Stream;

/** What a page's traits mean for its links. */
final class LinkTraces {
    private static final int MAX_VIA = 3;
    /** Relative links that repeat from page to page are how a site makes URLs without end. */
    private static final int RUN_OF_REPEAT = 4;

    private LinkTraces() {}

    /** The trace of the links to the page's own host. */
    static LinkTrace after(PageState page, PageTraits traits) {
        if (!page.hasTrace()
                || traits.getNovelty() == PageTraits.Novelty.NOVELTY_NEW
                || traits.getNovelty() == PageTraits.Novelty.NOVELTY_UNJUDGED) {
            return LinkTrace.getDefaultInstance();
        }
        List<Integer> via = Stream.concat(Stream.of(page.getShape()), page.getTrace().getViaList().stream())
                .distinct()
                .limit(MAX_VIA)
                .toList();
        return LinkTrace.newBuilder()
                .setBarrenRun(page.getTrace().getBarrenRun() + (traits.getRepeatsLinks() ? RUN_OF_REPEAT : 1))
                .addAllVia(via)
                .setRepeated(traits.getRepeatsLinks())
                .build();
    }

    /**
     * Whether the links can only lead deeper into a trap: the page is what its site shows for any URL, or one that has
     * been read already under another session id.
     */
    static boolean leadNowhere(FetchResult result, PageTraits traits) {
        PageState page = result.getPage();
        if (!page.hasTrace() || page.getOverruled() || page.getRole() != PageRole.PAGE_ROLE_PAGE) {
            return false;
        }
        long catchAll = result.getSite().getCatchAll().getLinksHash();
        return (catchAll != 0
                        && catchAll == traits.getLinksHash()
                        && traits.getNovelty() != PageTraits.Novelty.NOVELTY_NEW)
                || (!traits.getSameAs().isEmpty()
                        && UrlParameters.of(traits.getSameAs())
                                .withoutOpaque()
                                .equals(UrlParameters.of(page.getUrl()).withoutOpaque()));
    }
}
