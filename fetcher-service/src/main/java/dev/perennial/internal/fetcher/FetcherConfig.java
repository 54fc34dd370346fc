package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.net.AddressGuard;
import dev.perennial.internal.core.net.AddressLimitConfig;
import dev.perennial.internal.core.net.CidrBlock;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.http.ClientCertificate;
import dev.perennial.internal.fetcher.http.ConnectionOptions;
import dev.perennial.internal.fetcher.http.ProxyServer;
import dev.perennial.internal.fetcher.http.TlsClient;
import dev.perennial.internal.fetcher.session.ImportedCookies;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The limits of one fetcher, and how it reaches the network.
 *
 * @param trustedCaFiles PEM files of authorities besides the JDK's
 */
@ConfigLevel(SettingLevel.PROCESS)
public record FetcherConfig(
        int connections,
        AddressLimitConfig addressLimits,
        int maxBody,
        Duration timeout,
        List<CidrBlock> allowedNetworks,
        Optional<ProxyServer> proxy,
        List<String> trustedCaFiles,
        List<ClientCertificate> clientCertificates,
        ImportedCookies cookies,
        List<String> dnsServers) {

    public static FetcherConfig from(Settings settings) {
        return new FetcherConfig(
                settings.get(FetcherSettings.CONNECTIONS),
                AddressLimitConfig.from(settings),
                settings.get(CrawlSettings.MAX_BODY),
                settings.get(CrawlSettings.FETCH_TIMEOUT),
                settings.get(ScopeSettings.ALLOW_NET),
                settings.get(FetcherSettings.PROXY),
                settings.get(FetcherSettings.TRUST_CA),
                settings.get(FetcherSettings.CLIENT_CERT),
                new ImportedCookies(settings.get(FetcherSettings.COOKIES)),
                settings.get(FetcherSettings.DNS_SERVER));
    }

    /** Throws {@link InputException} if a file of certificates cannot be used. */
    public ConnectionOptions connectionOptions() {
        return new ConnectionOptions(
                new AddressGuard(allowedNetworks), proxy, new TlsClient(trustedCaFiles, clientCertificates), timeout);
    }
}
