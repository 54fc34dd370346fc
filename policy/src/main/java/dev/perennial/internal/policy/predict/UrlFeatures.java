package dev.perennial.internal.policy.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a URL tells before it is fetched. The file extension stands in for the media type.
 *
 * @param names the host, the extension, the first three path segments, and whether each of {@code ~_?;:,%} occurs
 * @param amounts the slashes and the length
 */
record UrlFeatures(List<String> names, List<Integer> amounts) {
    private static final String MARKS = "~_?;:,%";
    private static final int SEGMENTS = 3;

    static UrlFeatures of(String url) {
        int hostStart = url.indexOf("//") + 2;
        int pathStart = url.indexOf('/', hostStart);
        String rest = pathStart < 0 ? "/" : url.substring(pathStart);
        String path = rest.contains("?") ? rest.substring(0, rest.indexOf('?')) : rest;
        String[] segments = path.substring(1).split("/", -1);
        String file = segments[segments.length - 1];
        List<String> names = new ArrayList<>();
        names.add(url.substring(hostStart, pathStart < 0 ? url.length() : pathStart));
        names.add(file.contains(".") ? file.substring(file.lastIndexOf('.')).toLowerCase(Locale.ROOT) : "");
        for (int i = 0; i < SEGMENTS; i++) {
            names.add(i < segments.length ? segments[i] : "");
        }
        MARKS.chars().forEach(mark -> names.add(String.valueOf(rest.indexOf(mark) >= 0)));
        return new UrlFeatures(names, List.of(segments.length, url.length()));
    }
}
