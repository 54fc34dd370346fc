package dev.perennial.internal.core.url;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import java.util.Map;

/** Which URLs are the same page. */
@ConfigLevel(SettingLevel.COLLECTION)
public record UrlConfig(List<String> strippedParameters, List<String> keptParameters, Map<String, String> hostAliases) {

    public static UrlConfig from(Settings settings) {
        return new UrlConfig(
                settings.get(UrlSettings.STRIP_PARAM),
                settings.get(UrlSettings.KEEP_PARAM),
                settings.get(UrlSettings.HOST_ALIAS));
    }
}
