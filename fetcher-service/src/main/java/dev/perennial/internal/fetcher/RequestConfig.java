package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.lease.SiteHeader;
import java.util.List;
import java.util.Optional;

/** What the operator chooses about the requests to sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record RequestConfig(Optional<String> contact, List<SiteHeader> siteHeaders, List<String> badCertificateHosts) {

    public static RequestConfig from(Settings settings) {
        return new RequestConfig(
                settings.get(FetcherSettings.CONTACT),
                settings.get(FetcherSettings.SITE_HEADER),
                settings.get(FetcherSettings.ACCEPT_BAD_CERT));
    }
}
