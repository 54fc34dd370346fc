package dev.perennial.internal.content.article;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;

/** What the tag, role and names of an element say against it. It is only evidence: a wrapper may be named for its sidebar. */
enum Furniture {
    NONE,
    /** Surrounds an article, such as a byline or a caption, but may be the very content of another kind of page. */
    TRIMMING,
    /** Belongs to the site, or to its visitors. */
    SITE;

    private static final int MAX_NAME_CHARS = 400;
    private static final Splitter NAMES = Splitter.on(' ').omitEmptyStrings();
    private static final Splitter WORDS =
            Splitter.on(Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])")).omitEmptyStrings();

    private static final Set<String> SITE_TAGS_AND_ROLES = Set.of(
            "nav",
            "aside",
            "footer",
            "dialog",
            "menu",
            "noscript",
            "navigation",
            "complementary",
            "contentinfo",
            "banner",
            "search",
            "alertdialog",
            "menubar",
            "toolbar",
            "tooltip");
    private static final Set<String> TRIMMING_TAGS = Set.of("header", "figcaption", "form", "label", "button");
    private static final Set<String> SITE_WORDS = Set.of(
            "ad",
            "ads",
            "adv",
            "advert",
            "adverts",
            "advertisement",
            "advertising",
            "adsense",
            "adslot",
            "adunit",
            "dfp",
            "sponsor",
            "sponsored",
            "promo",
            "banner",
            "nav",
            "navbar",
            "navbox",
            "navigation",
            "menu",
            "submenu",
            "breadcrumb",
            "breadcrumbs",
            "pagination",
            "pager",
            "skip",
            "toolbar",
            "masthead",
            "footer",
            "sidebar",
            "rail",
            "toc",
            "editsection",
            "headerlink",
            "noprint",
            "nocontent",
            "comment",
            "comments",
            "commentlist",
            "respond",
            "disqus",
            "share",
            "shares",
            "sharing",
            "sharebar",
            "social",
            "follow",
            "likes",
            "related",
            "relatedposts",
            "recommended",
            "recommendations",
            "recirc",
            "trending",
            "popular",
            "newsletter",
            "subscribe",
            "subscription",
            "signup",
            "login",
            "cookie",
            "cookies",
            "consent",
            "modal",
            "popup",
            "overlay",
            "tooltip",
            "copyright");
    private static final Set<String> TRIMMING_WORDS = Set.of(
            "byline",
            "author",
            "authors",
            "bio",
            "meta",
            "metadata",
            "date",
            "dateline",
            "timestamp",
            "published",
            "tags",
            "categories",
            "topics",
            "caption",
            "credit",
            "credits",
            "gallery",
            "slideshow",
            "carousel",
            "slider",
            "player",
            "header",
            "headline",
            "widget",
            "aside",
            "teaser",
            "more",
            "next",
            "prev",
            "previous",
            "cta",
            "button",
            "btn",
            "tools",
            "actions",
            "print",
            "disclaimer",
            "disclosure",
            "rating",
            "hidden",
            "pullquote");
    private static final Set<String> ADVERT_LABELS = Set.of(
            "advert",
            "advertisement",
            "sponsored",
            "sponsored links",
            "anzeige",
            "werbung",
            "publicité",
            "publicidad",
            "publicidade",
            "pubblicità",
            "reklama",
            "реклама",
            "広告",
            "广告");
    private static final Set<String> UNSEEN_NAMES =
            Set.of("sr-only", "screen-reader-text", "visually-hidden", "visuallyhidden", "off-screen", "offscreen");
    /** After one of these a name only mentions a word, as in has-sidebar or tag-social. */
    private static final Set<String> MENTIONS =
            Set.of("has", "with", "no", "non", "not", "without", "tag", "category", "and", "overflow", "language");

    static Furniture of(Element element) {
        String tag = element.normalName();
        if (tag.equals("body") || tag.equals("html") || tag.equals("main") || isArticleBody(element)) {
            return NONE;
        }
        if (SITE_TAGS_AND_ROLES.contains(tag) || SITE_TAGS_AND_ROLES.contains(element.attr("role"))) {
            return SITE;
        }
        Furniture found = TRIMMING_TAGS.contains(tag) ? TRIMMING : NONE;
        if (element.attributesSize() == 0) {
            return found;
        }
        if (Tags.isHidden(element)) {
            return SITE;
        }
        // The ids of sections and headings are made from their text.
        boolean namedForText = tag.equals("section")
                || tag.equals("dt")
                || Tags.headingLevel(element) > 0
                || element.hasClass("section")
                || isInHeading(element);
        String names =
                element.attr("class") + " " + element.attr("itemprop") + (namedForText ? "" : " " + element.id());
        for (String name : NAMES.split(names.substring(0, Math.min(names.length(), MAX_NAME_CHARS)))) {
            Furniture named = ofName(name);
            found = named.compareTo(found) > 0 ? named : found;
        }
        return found == TRIMMING && Tags.headingLevel(element) > 0 ? NONE : found;
    }

    private static boolean isInHeading(Element element) {
        Element parent = element.parent();
        return parent != null && Tags.headingLevel(parent) > 0;
    }

    /** Whether the text is what stands above an advert. */
    static boolean isLabel(String text) {
        return ADVERT_LABELS.contains(text.toLowerCase(Locale.ROOT));
    }

    static boolean isArticleBody(Element element) {
        return element.attr("itemprop").contains("articleBody");
    }

    private static Furniture ofName(String name) {
        if (UNSEEN_NAMES.contains(name)) {
            return SITE;
        }
        List<String> words = WORDS.splitToStream(name)
                .map(word -> word.toLowerCase(Locale.ROOT))
                .takeWhile(word -> !MENTIONS.contains(word))
                .toList();
        if (words.contains("embed") || words.contains("tweet")) {
            return NONE;
        }
        if (words.stream().anyMatch(SITE_WORDS::contains)) {
            return SITE;
        }
        return words.stream().anyMatch(TRIMMING_WORDS::contains) ? TRIMMING : NONE;
    }
}
