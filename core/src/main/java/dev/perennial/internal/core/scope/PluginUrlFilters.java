package dev.perennial.internal.core.scope;

import dev.perennial.api.UrlFilter;
import dev.perennial.internal.core.plugin.Plugin;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.util.List;
import java.util.Optional;

/** Asks the plug-ins' filters about a link. */
record PluginUrlFilters(List<Plugin<UrlFilter>> filters) {
    /** @param explanation names the plug-in, for people */
    record Verdict(RefusalReason reason, String explanation) {}

    /** Empty if all accept it. */
    Optional<Verdict> check(WebUrl url, int depth, PageRole role) {
        if (filters.isEmpty() || role == PageRole.PAGE_ROLE_SEED) {
            return Optional.empty();
        }
        UrlFilter.Candidate link =
                new CandidateLink(url.toString(), url.host(), url.path(), depth, role == PageRole.PAGE_ROLE_REQUISITE);
        for (Plugin<UrlFilter> filter : filters) {
            try {
                if (!filter.call(link.url(), instance -> instance.accepts(link))) {
                    return Optional.of(new Verdict(
                            RefusalReason.PLUGIN_REFUSED, "the plug-in " + filter.name() + " does not accept it"));
                }
            } catch (PluginException e) {
                return Optional.of(new Verdict(RefusalReason.PLUGIN_FAILED, String.valueOf(e.getMessage())));
            }
        }
        return Optional.empty();
    }

    private record CandidateLink(String url, String host, String path, int depth, boolean isRequisite)
            implements UrlFilter.Candidate {}
}
