package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.fetcher.session.SiteCredentials;

/** What a fetcher needs to know about pages and sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record FetcherCollectionConfig(UrlConfig urls, ScopeConfig scope, RequestConfig requests) {

    public static FetcherCollectionConfig from(Settings settings) {
        return new FetcherCollectionConfig(
                UrlConfig.from(settings), ScopeConfig.from(settings), RequestConfig.from(settings));
    }

    /** The rules for these pages and sites, within the limits of a process. */
    public RequestRules requestRules(FetcherConfig process) {
        return new RequestRules(
                urls,
                scope,
                requests.contact(),
                new SiteCredentials(requests.siteHeaders(), requests.logins(), process.cookies()),
                requests.badCertificateHosts(),
                process.maxBody(),
                process.timeout());
    }
}
