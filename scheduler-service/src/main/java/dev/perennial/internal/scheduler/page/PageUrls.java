package dev.perennial.internal.scheduler.page;

/** Reads canonical URLs, which need no parser. */
public final class PageUrls {
    private PageUrls() {}

    public static String hostOf(String url) {
        int start = url.indexOf("://") + "://".length();
        int end = url.indexOf('/', start);
        String authority = url.substring(start, end < 0 ? url.length() : end);
        int colon = authority.lastIndexOf(':');
        return colon > authority.lastIndexOf(']') ? authority.substring(0, colon) : authority;
    }
}
