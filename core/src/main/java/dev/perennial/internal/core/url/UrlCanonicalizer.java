package dev.perennial.internal.core.url;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives each page one URL. It removes only what cannot select another page, so case, the order of parameters, a final
 * slash, {@code index.html} and {@code www.} all stay. A canonical URL is its own canonical form. Safe for use by
 * several threads.
 */
public final class UrlCanonicalizer {
    // Names such as sid and ref are absent because they select content on some sites.
    private static final List<String> SESSION_IDS =
            List.of("jsessionid", "phpsessid", "aspsessionid*", "cfid", "cftoken", "oscsid", "zenid");
    private static final List<String> TRACKERS = List.of(
            "utm_*",
            "gclid",
            "gclsrc",
            "dclid",
            "gbraid",
            "wbraid",
            "gad_source",
            "srsltid",
            "_ga",
            "_gl",
            "fbclid",
            "igshid",
            "msclkid",
            "twclid",
            "ttclid",
            "yclid",
            "mc_cid",
            "mc_eid",
            "_hsenc",
            "_hsmi",
            "mkt_tok");
    private static final Pattern PATH_PARAMETER = Pattern.compile(";([^;/=]*+)=[^;/]*+");
    private static final Pattern ASP_NET_SESSION = Pattern.compile("/\\(S\\([a-z0-5]{24}\\)\\)(?=/)");

    /** For a seed on its way to a collection, whose own rules decide which parameters go. */
    public static final UrlCanonicalizer KEEPING_PARAMETERS =
            new UrlCanonicalizer(new UrlConfig(List.of(), List.of("*"), Map.of()));

    private final List<String> stripped = new ArrayList<>();
    private final List<String> kept;
    private final Map<String, String> aliases;

    public UrlCanonicalizer(UrlConfig config) {
        stripped.addAll(SESSION_IDS);
        stripped.addAll(TRACKERS);
        stripped.addAll(config.strippedParameters());
        kept = config.keptParameters();
        aliases = config.hostAliases();
    }

    public WebUrl canonical(WebUrl url) {
        String written = HostNames.withoutFinalDot(url.host());
        String host = aliases.getOrDefault(written, written);
        String path = path(url.path());
        Optional<String> query = url.query().map(this::query);
        boolean unchanged = host.equals(url.host())
                && path.equals(url.path())
                && query.equals(url.query())
                && url.userInfo().isEmpty()
                && url.fragment().isEmpty();
        return unchanged ? url : new WebUrl(url.scheme(), "", host, url.port(), path, query.orElse(null), null);
    }

    private String path(String original) {
        String path = PercentEncoding.normalize(original);
        if (path.indexOf(';') >= 0) {
            path = PATH_PARAMETER.matcher(path).replaceAll(found -> isStripped(found.group(1)) ? "" : "$0");
        }
        if (path.contains("/(S(")) {
            path = ASP_NET_SESSION.matcher(path).replaceAll("");
        }
        // A removal can expose a dot segment or another escape.
        return path.equals(original) ? path : path(UrlParser.withoutDotSegments(path));
    }

    private @Nullable String query(String query) {
        StringJoiner rest = new StringJoiner("&");
        boolean removed = false;
        for (String parameter : Splitter.on('&').split(query)) {
            int equals = parameter.indexOf('=');
            // Some sites separate parameters with semicolons, and what follows one may matter.
            if (equals > 0 && parameter.indexOf(';') < 0 && isStripped(parameter.substring(0, equals))) {
                removed = true;
            } else {
                rest.add(parameter);
            }
        }
        return removed && rest.length() == 0 ? null : rest.toString();
    }

    private boolean isStripped(String name) {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        return matches(stripped, lowerCase) && !matches(kept, lowerCase);
    }

    private static boolean matches(List<String> patterns, String name) {
        for (String pattern : patterns) {
            if (pattern.endsWith("*")
                    ? name.regionMatches(0, pattern, 0, pattern.length() - 1)
                    : name.equals(pattern)) {
                return true;
            }
        }
        return false;
    }
}
