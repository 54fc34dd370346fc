package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.session.FormLogin;
import dev.perennial.internal.fetcher.session.SiteHeader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the operator chooses about the requests to sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record RequestConfig(
        Optional<String> contact,
        List<SiteHeader> siteHeaders,
        List<FormLogin> logins,
        List<String> badCertificateHosts) {

    public static RequestConfig from(Settings settings) {
        return new RequestConfig(
                settings.get(FetcherSettings.CONTACT),
                Stream.concat(
                                settings.get(FetcherSettings.SITE_HEADER).stream(),
                                settings.get(FetcherSettings.BASIC_AUTH).stream())
                        .toList(),
                settings.get(FetcherSettings.LOGIN),
                settings.get(FetcherSettings.ACCEPT_BAD_CERT));
    }
}
