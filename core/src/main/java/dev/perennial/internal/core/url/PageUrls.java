package dev.perennial.internal.core.url;

import dev.perennial.internal.core.text.PrintableText;

/** Reads canonical URLs, which need no parser. */
public final class PageUrls {
    private PageUrls() {}

    /** Throws {@link IllegalArgumentException} for text that has no scheme. */
    public static String hostOf(String url) {
        int scheme = url.indexOf("://");
        if (scheme < 0) {
            throw new IllegalArgumentException("no valid URL: '" + PrintableText.of(url, 200) + "'");
        }
        int start = scheme + "://".length();
        int end = url.indexOf('/', start);
        String authority = url.substring(start, end < 0 ? url.length() : end);
        int colon = authority.lastIndexOf(':');
        return colon > authority.lastIndexOf(']') ? authority.substring(0, colon) : authority;
    }
}
