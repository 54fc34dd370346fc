package dev.perennial.internal.content.link;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What a link element or a Link header leads to, by its relations. */
public final class LinkRelations {
    private static final Set<String> REQUISITES = Set.of(
            "stylesheet",
            "icon",
            "apple-touch-icon",
            "apple-touch-icon-precomposed",
            "mask-icon",
            "manifest",
            "preload",
            "modulepreload");

    /** Others, such as preconnect, pingback and EditURI, name no document. */
    private static final Set<String> PAGES = Set.of(
            "canonical",
            "next",
            "prev",
            "previous",
            "first",
            "last",
            "up",
            "top",
            "start",
            "home",
            "index",
            "contents",
            "chapter",
            "section",
            "subsection",
            "appendix",
            "glossary",
            "help",
            "license",
            "copyright",
            "author",
            "search",
            "alternate");

    private static final Set<String> FEED_TYPES =
            Set.of("application/rss+xml", "application/atom+xml", "application/rdf+xml");
    private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

    private LinkRelations() {}

    public static void add(String reference, String rel, String mediaType, LinkCollector links) {
        List<String> relations = WORDS.limit(20).splitToList(rel.toLowerCase(Locale.ROOT));
        String type = mediaType.strip().toLowerCase(Locale.ROOT);
        if (relations.contains("canonical")) {
            links.noteCanonical(reference);
        }
        if (!Collections.disjoint(relations, REQUISITES)) {
            links.requisite(reference);
        } else if (relations.contains("sitemap")) {
            links.add(reference, PageRole.PAGE_ROLE_SITEMAP, Hint.getDefaultInstance());
        } else if (relations.contains("feed") || (relations.contains("alternate") && FEED_TYPES.contains(type))) {
            links.add(reference, PageRole.PAGE_ROLE_FEED, Hint.getDefaultInstance());
        } else if (!Collections.disjoint(relations, PAGES) && (type.isEmpty() || type.contains("html"))) {
            links.page(reference);
        }
    }
}
