package dev.perennial.internal.parser;

import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.util.LinkedHashSet;
import java.util.Set;

/** Gathers what one version of a page links to, for the orders that count links. */
final class PageLinkList {
    private static final int MAX_CHARS = 128 << 10;

    private final PageState page;
    private final Set<String> pages = new LinkedHashSet<>();
    private final Set<String> requisites = new LinkedHashSet<>();

    PageLinkList(PageState page) {
        this.page = page;
    }

    /** The URL must be canonical. */
    void add(String url, PageRole role) {
        if (!url.equals(page.getUrl())) {
            (role == PageRole.PAGE_ROLE_REQUISITE ? requisites : pages).add(url);
        }
    }

    PageLinks.Builder build() {
        PageLinks.Builder links = emptyFor(page).setOutDegree(pages.size());
        int chars = 0;
        for (String url : pages) {
            if ((chars += url.length()) <= MAX_CHARS) {
                links.addPages(url);
            }
        }
        for (String url : requisites) {
            if (!pages.contains(url) && (chars += url.length()) <= MAX_CHARS) {
                links.addRequisites(url);
            }
        }
        return links;
    }

    static PageLinks.Builder emptyFor(PageState page) {
        return PageLinks.newBuilder().setUrl(page.getUrl()).setGeneration(page.getGeneration());
    }
}
