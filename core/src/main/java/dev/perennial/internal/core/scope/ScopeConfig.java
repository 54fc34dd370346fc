package dev.perennial.internal.core.scope;

import com.google.re2j.Pattern;
import dev.perennial.api.UrlFilter;
import dev.perennial.internal.core.plugin.Plugin;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;

/** Which URLs are crawled. */
@ConfigLevel(SettingLevel.COLLECTION)
public record ScopeConfig(
        ScopeSettings.Mode mode,
        List<Pattern> include,
        List<Pattern> exclude,
        int maxDepth,
        int maxPagesPerSite,
        int maxUrlLength,
        boolean requisites,
        boolean obeysNofollow,
        boolean avoidTraps,
        List<Plugin<UrlFilter>> pluginFilters) {

    public static ScopeConfig from(Settings settings) {
        return new ScopeConfig(
                settings.get(ScopeSettings.SCOPE),
                settings.get(ScopeSettings.INCLUDE),
                settings.get(ScopeSettings.EXCLUDE),
                settings.get(ScopeSettings.MAX_DEPTH),
                settings.get(ScopeSettings.MAX_PAGES_PER_SITE),
                settings.get(ScopeSettings.MAX_URL_LENGTH),
                settings.get(ScopeSettings.REQUISITES),
                settings.get(ScopeSettings.NOFOLLOW) == ScopeSettings.Nofollow.OBEY,
                settings.get(ScopeSettings.AVOID_TRAPS),
                settings.plugins().urlFilters());
    }
}
