package dev.perennial.internal.core.scope;

import com.google.re2j.Pattern;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.util.List;
import java.util.Optional;

/** The rules that need nothing but the link itself. Safe for use by several threads. */
public final class LinkFilter {
    /** Room for a style sheet, its imports and their fonts below a page at the greatest depth. */
    private static final int REQUISITE_DEPTH = 5;

    private final int maxLength;
    private final int maxDepth;
    private final List<Pattern> include;
    private final List<Pattern> exclude;
    private final boolean avoidTraps;
    private final PluginUrlFilters plugins;

    public LinkFilter(ScopeConfig scope) {
        maxLength = scope.maxUrlLength();
        maxDepth = scope.maxDepth();
        include = scope.include();
        exclude = scope.exclude();
        avoidTraps = scope.avoidTraps();
        plugins = new PluginUrlFilters(scope.pluginFilters());
    }

    /** Takes a canonical URL, and returns the reason to refuse it if there is one. */
    public Optional<RefusalReason> check(WebUrl url, int depth, PageRole role) {
        Optional<RefusalReason> refusal = checkSettings(url, depth, role);
        return refusal.isPresent() ? refusal : plugins.check(url, depth, role).map(PluginUrlFilters.Verdict::reason);
    }

    /** The same in words for people, which name the plug-in if one is the cause. */
    public Optional<String> explain(WebUrl url, int depth, PageRole role) {
        return checkSettings(url, depth, role)
                .map(reason -> reason.label().replace('_', ' ') + ruleOf(reason, url))
                .or(() -> plugins.check(url, depth, role).map(PluginUrlFilters.Verdict::explanation));
    }

    private String ruleOf(RefusalReason reason, WebUrl url) {
        return switch (reason) {
            case EXCLUDED ->
                exclude.stream()
                        .filter(pattern -> pattern.matcher(url.toString()).find())
                        .findFirst()
                        .map(pattern -> ", by --exclude " + pattern.pattern())
                        .orElse("");
            case NOT_INCLUDED -> ", as it matches no --include";
            case URL_TOO_LONG -> ", by --max-url-length " + maxLength;
            case TRAP -> ", as its path or query keeps repeating itself; --no-avoid-traps allows that";
            default -> "";
        };
    }

    private Optional<RefusalReason> checkSettings(WebUrl url, int depth, PageRole role) {
        String text = url.toString();
        if (text.length() > maxLength) {
            return Optional.of(RefusalReason.URL_TOO_LONG);
        }
        if (depth > maxDepth + (role == PageRole.PAGE_ROLE_REQUISITE ? REQUISITE_DEPTH : 0)) {
            return Optional.of(RefusalReason.TOO_DEEP);
        }
        if (anyFound(exclude, text)) {
            return Optional.of(RefusalReason.EXCLUDED);
        }
        // Seeds, sitemaps and feeds lead to the wanted pages, and requisites belong to them.
        if (role == PageRole.PAGE_ROLE_PAGE && !include.isEmpty() && !anyFound(include, text)) {
            return Optional.of(RefusalReason.NOT_INCLUDED);
        }
        if (avoidTraps && role != PageRole.PAGE_ROLE_SEED && TrapDetector.isTrap(url)) {
            return Optional.of(RefusalReason.TRAP);
        }
        return Optional.empty();
    }

    private static boolean anyFound(List<Pattern> patterns, String text) {
        for (Pattern pattern : patterns) {
            if (pattern.matcher(text).find()) {
                return true;
            }
        }
        return false;
    }
}
