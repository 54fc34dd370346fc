package dev.perennial.internal.core.url;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A canonical URL as its query's parameters and what comes before them.
 *
 * @param base the origin and the path
 */
public record UrlParameters(String base, List<Parameter> parameters) {
    /**
     * One without an equals sign has only a value.
     *
     * @param text as written, with the separator before it
     */
    public record Parameter(String name, String value, String text) {}

    public static UrlParameters of(String url) {
        int query = url.indexOf('?');
        if (query < 0) {
            return new UrlParameters(url, List.of());
        }
        List<Parameter> parameters = new ArrayList<>();
        int start = query;
        for (int end = query + 1; end <= url.length(); end++) {
            if (end == url.length() || url.charAt(end) == '&' || url.charAt(end) == ';') {
                String text = url.substring(start, end);
                int equals = text.indexOf('=');
                if (text.length() > 1) {
                    parameters.add(new Parameter(
                            equals < 0 ? "" : text.substring(1, equals),
                            text.substring(Math.max(equals, 0) + 1),
                            text));
                }
                start = end;
            }
        }
        return new UrlParameters(url.substring(0, query), parameters);
    }

    /** Whether a value looks made by a machine: a session id, a hash or a time. */
    public static boolean isOpaque(String value) {
        int digits = 0;
        int run = 0;
        int longestRun = 0;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c == '%') {
                i += 2;
            }
            digits += c >= '0' && c <= '9' ? 1 : 0;
            run = Character.isLetterOrDigit(c) ? run + 1 : 0;
            longestRun = Math.max(longestRun, run);
        }
        return digits >= 5 || (digits >= 1 && longestRun >= 8) || longestRun >= 16;
    }

    /** Starts with a slash. */
    public String path() {
        return base.substring(base.indexOf('/', "https://".length()));
    }

    public boolean hasOpaque(String name) {
        return parameters.stream().anyMatch(one -> one.name().equals(name) && isOpaque(one.value()));
    }

    public boolean hasOpaque() {
        return parameters.stream().anyMatch(one -> isOpaque(one.value()));
    }

    /** The URL without the parameters of this name. */
    public String without(String name) {
        return without(one -> one.name().equals(name));
    }

    public String withoutOpaque() {
        return without(one -> isOpaque(one.value()));
    }

    private String without(Predicate<Parameter> dropped) {
        StringBuilder url = new StringBuilder(base);
        for (Parameter one : parameters) {
            if (!dropped.test(one)) {
                url.append(url.length() == base.length() ? '?' : one.text().charAt(0))
                        .append(one.text(), 1, one.text().length());
            }
        }
        return url.toString();
    }
}
