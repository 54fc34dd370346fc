package dev.perennial.internal.core.url;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The URL Standard's basic URL parser (section 4.4), reduced to the schemes http and https. It cuts the text into its
 * parts where the standard steps through states, so that a plain link costs a few scans. Failure is null.
 */
final class UrlParser {
    private static final CharMatcher TAB_OR_NEWLINE = CharMatcher.anyOf("\t\n\r");

    private UrlParser() {}

    static @Nullable WebUrl parse(String input, @Nullable WebUrl base, Charset charset) {
        String text = TAB_OR_NEWLINE.removeFrom(input.trim());
        String fragment = null;
        int hash = text.indexOf('#');
        if (hash >= 0) {
            fragment = PercentEncoding.FRAGMENT.encode(text.substring(hash + 1));
            text = text.substring(0, hash);
        }
        String query = null;
        int question = text.indexOf('?');
        if (question >= 0) {
            query = PercentEncoding.QUERY.encode(text.substring(question + 1), charset);
            text = text.substring(0, question);
        }
        text = text.replace('\\', '/');

        int colon = schemeEnd(text);
        if (colon > 0) {
            String scheme = Ascii.toLowerCase(text.substring(0, colon));
            text = text.substring(colon + 1);
            if (!scheme.equals("http") && !scheme.equals("https")) {
                return null;
            }
            if (base == null || !scheme.equals(base.scheme())) {
                return absolute(scheme, text, query, fragment);
            }
        }
        if (base == null) {
            return null;
        }
        return text.startsWith("//")
                ? absolute(base.scheme(), text, query, fragment)
                : relative(base, text, query, fragment);
    }

    /** Resolves the dot segments of an encoded path that starts with a slash. */
    static String withoutDotSegments(String path) {
        if (!path.contains("/.") && !path.contains("/%2")) {
            return path;
        }
        StringBuilder out = new StringBuilder(path.length());
        for (int start = 0, end; start < path.length(); start = end) {
            int slash = path.indexOf('/', start + 1);
            end = slash < 0 ? path.length() : slash;
            int dots = dots(path.substring(start + 1, end));
            if (dots == 2) {
                out.setLength(Math.max(0, out.lastIndexOf("/")));
            }
            if (dots == 0) {
                out.append(path, start, end);
            } else if (slash < 0) {
                out.append('/');
            }
        }
        return out.toString();
    }

    private static int dots(String segment) {
        if (segment.length() > "%2e%2e".length()) {
            return 0;
        }
        return switch (Ascii.toLowerCase(segment)) {
            case ".", "%2e" -> 1;
            case "..", ".%2e", "%2e.", "%2e%2e" -> 2;
            default -> 0;
        };
    }

    private static int schemeEnd(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean letter = Ascii.isLowerCase(c) || Ascii.isUpperCase(c);
            if (!letter && (i == 0 || !(isDigit(c) || c == '+' || c == '-' || c == '.'))) {
                return c == ':' ? i : -1;
            }
        }
        return -1;
    }

    private static WebUrl relative(WebUrl base, String reference, @Nullable String query, @Nullable String fragment) {
        String path = base.path();
        if (!reference.isEmpty()) {
            String directory = reference.startsWith("/") ? "" : path.substring(0, path.lastIndexOf('/') + 1);
            path = withoutDotSegments(directory + PercentEncoding.PATH.encode(reference));
        } else if (query == null) {
            query = base.query().orElse(null);
        }
        return new WebUrl(base.scheme(), base.userInfo(), base.host(), base.port(), path, query, fragment);
    }

    private static @Nullable WebUrl absolute(
            String scheme, String text, @Nullable String query, @Nullable String fragment) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '/') {
            start++;
        }
        int slash = text.indexOf('/', start);
        String authority = slash < 0 ? text.substring(start) : text.substring(start, slash);
        int at = authority.lastIndexOf('@');
        String hostAndPort = authority.substring(at + 1);
        int colon = hostAndPort.indexOf(':', hostAndPort.indexOf(']') + 1);
        String host = HostParser.parse(colon < 0 ? hostAndPort : hostAndPort.substring(0, colon));
        int port = port(colon < 0 ? "" : hostAndPort.substring(colon + 1), scheme);
        if (host == null || port < 0) {
            return null;
        }
        String userInfo = at < 0 ? "" : userInfo(authority.substring(0, at));
        String path = slash < 0 ? "/" : withoutDotSegments(PercentEncoding.PATH.encode(text.substring(slash)));
        return new WebUrl(scheme, userInfo, host, port, path, query, fragment);
    }

    private static String userInfo(String text) {
        int colon = text.indexOf(':');
        String user = PercentEncoding.USER_INFO.encode(colon < 0 ? text : text.substring(0, colon));
        String password = colon < 0 ? "" : PercentEncoding.USER_INFO.encode(text.substring(colon + 1));
        return password.isEmpty() ? user : user + ":" + password;
    }

    private static int port(String digits, String scheme) {
        if (digits.isEmpty()) {
            return WebUrl.defaultPort(scheme);
        }
        int port = 0;
        for (int i = 0; i < digits.length(); i++) {
            port = port * 10 + digits.charAt(i) - '0';
            if (!isDigit(digits.charAt(i)) || port > 0xFFFF) {
                return -1;
            }
        }
        return port;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
