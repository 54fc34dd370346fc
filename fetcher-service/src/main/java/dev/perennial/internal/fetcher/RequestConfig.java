package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.lease.SiteHeader;
import java.util.List;
import java.util.Optional;

/** What the operator adds to the headers of requests. */
@ConfigLevel(SettingLevel.COLLECTION)
public record RequestConfig(Optional<String> contact, List<SiteHeader> siteHeaders) {

    public static RequestConfig from(Settings settings) {
        return new RequestConfig(settings.get(FetcherSettings.CONTACT), settings.get(FetcherSettings.SITE_HEADER));
    }
}
