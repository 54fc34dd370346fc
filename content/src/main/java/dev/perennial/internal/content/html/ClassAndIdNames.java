package dev.perennial.internal.content.html;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.Locale;
import java.util.Set;

/**
 * A class or id attribute.
 *
 * @param hash of the first name without digits, since those with digits tend to be generated
 */
record ClassAndIdNames(int hash, ElementPurpose purpose) {
    static final ClassAndIdNames NONE = new ClassAndIdNames(0, ElementPurpose.NONE);

    private static final int MAX_CHARS = 256;
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
    private static final Splitter NAMES = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

    /** Names such as has-sidebar, tag-ads and ad-hoc only mention the word. */
    private static final Set<String> MENTIONS =
            Set.of("has", "with", "no", "without", "tag", "category", "hoc", "free");

    static ClassAndIdNames of(String attribute) {
        int hash = 0;
        ElementPurpose purpose = ElementPurpose.NONE;
        for (String name : NAMES.split(attribute.substring(0, Math.min(attribute.length(), MAX_CHARS)))) {
            if (hash == 0 && DIGIT.matchesNoneOf(name)) {
                hash = name.hashCode();
            }
            purpose = purpose.or(ofName(name));
        }
        return new ClassAndIdNames(hash, purpose);
    }

    private static ElementPurpose ofName(String name) {
        ElementPurpose purpose = ElementPurpose.NONE;
        int start = 0;
        for (int i = 1; i <= name.length(); i++) {
            char c = i < name.length() ? name.charAt(i) : '-';
            boolean separator = c == '-' || c == '_';
            if (separator || (Character.isUpperCase(c) && Character.isLowerCase(name.charAt(i - 1)))) {
                int end = i > start && DIGIT.matches(name.charAt(i - 1)) ? i - 1 : i;
                String word = name.substring(start, end).toLowerCase(Locale.ROOT);
                if (MENTIONS.contains(word)) {
                    return ElementPurpose.NONE;
                }
                purpose = purpose.or(ofWord(word));
                start = separator ? i + 1 : i;
            }
        }
        return purpose;
    }

    private static ElementPurpose ofWord(String word) {
        return switch (word) {
            case "ad",
                    "ads",
                    "advert",
                    "adverts",
                    "advertisement",
                    "advertising",
                    "adsbygoogle",
                    "adslot",
                    "adunit",
                    "adbox",
                    "dfp",
                    "sponsor",
                    "sponsored",
                    "taboola",
                    "outbrain" -> ElementPurpose.ADVERT;
            case "price", "prices", "preis", "prix", "precio" -> ElementPurpose.PRICE;
            case "clock",
                    "counter",
                    "views",
                    "viewcount",
                    "pageviews",
                    "hits",
                    "visitors",
                    "token",
                    "nonce",
                    "csrf",
                    "timeago",
                    "timestamp",
                    "uptime",
                    "countdown",
                    "promo" -> ElementPurpose.LIVE;
            case "nav",
                    "navbar",
                    "navigation",
                    "footer",
                    "sidebar",
                    "breadcrumb",
                    "breadcrumbs",
                    "banner",
                    "related",
                    "recommended",
                    "recommendations",
                    "trending",
                    "cookie",
                    "social" -> ElementPurpose.MARGIN;
            case "header",
                    "masthead",
                    "topbar",
                    "toolbar",
                    "menu",
                    "submenu",
                    "megamenu",
                    "dropdown",
                    "newsletter",
                    "widget",
                    "copyright" -> ElementPurpose.EDGE;
            case "modal", "popup", "popin", "dialog", "consent" -> ElementPurpose.DIALOG;
            default -> ElementPurpose.NONE;
        };
    }
}
