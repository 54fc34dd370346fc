package dev.perennial.internal.fetcher;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.fetcher.http.ClientCertificate;
import dev.perennial.internal.fetcher.http.ProxyServer;
import dev.perennial.internal.fetcher.http.TlsClient;
import dev.perennial.internal.fetcher.session.FormLogin;
import dev.perennial.internal.fetcher.session.SiteHeader;
import java.util.List;
import java.util.Optional;

/** The settings that only the fetcher reads. */
public final class FetcherSettings {
    public static final Setting<Optional<String>> CONTACT = Setting.optional(
            SettingLevel.COLLECTION,
            "contact",
            "URL|EMAIL",
            FetcherSettings::contact,
            "Where site owners can reach you; sent in the User-Agent header.");
    public static final Setting<Integer> CONNECTIONS = Setting.of(
            SettingLevel.PROCESS,
            "fetcher-connections",
            "N",
            "2000",
            ValueParsers.integer(1, 100_000),
            "Most sites that one fetcher works on at once.");
    public static final Setting<List<SiteHeader>> SITE_HEADER = Setting.repeated(
            SettingLevel.COLLECTION,
            "site-header",
            "'SITE NAME: VALUE'",
            SiteHeader::parse,
            "A header for one host or origin, never archived or logged.");
    public static final Setting<List<SiteHeader>> BASIC_AUTH = Setting.repeated(
            SettingLevel.COLLECTION,
            "basic-auth",
            "'SITE USER:PASSWORD'",
            SiteHeader::parseBasic,
            "Basic authentication for one host or origin.");
    public static final Setting<List<FormLogin>> LOGIN = Setting.repeated(
            SettingLevel.COLLECTION,
            "login",
            "'URL USER:PASSWORD'",
            FormLogin::parse,
            "Log in through the form on this page, and again whenever the session ends.");
    public static final Setting<List<String>> COOKIES = Setting.repeated(
            SettingLevel.PROCESS,
            "cookies",
            "FILE",
            file -> file,
            "Cookies exported from a browser, as cookies.txt or JSON.");
    public static final Setting<Optional<ProxyServer>> PROXY = Setting.optional(
            SettingLevel.PROCESS,
            "proxy",
            "URL",
            ProxyServer::parse,
            "Send every request through http, socks5 or socks5h://[USER:PASSWORD@]HOST:PORT.");
    public static final Setting<List<String>> TRUST_CA = Setting.repeated(
            SettingLevel.PROCESS,
            "trust-ca",
            "FILE",
            file -> file,
            "PEM certificates to trust for HTTPS, besides the JDK's own.");
    public static final Setting<List<ClientCertificate>> CLIENT_CERT = Setting.repeated(
            SettingLevel.PROCESS,
            "client-cert",
            "'HOST FILE'",
            ClientCertificate::parse,
            "A PEM file with the certificate and key to show to one host.");

    public static final Setting<List<String>> ACCEPT_BAD_CERT = Setting.repeated(
            SettingLevel.COLLECTION,
            "accept-bad-cert",
            "HOST",
            TlsClient::host,
            "Fetch from this host even if its certificate is expired, self-signed or for another name.");

    public static final Setting<List<String>> DNS_SERVER = Setting.repeated(
            SettingLevel.PROCESS,
            "dns-server",
            "IP[:PORT]",
            FetcherSettings::dnsServer,
            "A name server to ask instead of the system's.");

    public static final List<Setting<?>> ALL = List.of(
            CONTACT,
            CONNECTIONS,
            SITE_HEADER,
            BASIC_AUTH,
            LOGIN,
            COOKIES,
            PROXY,
            TRUST_CA,
            CLIENT_CERT,
            ACCEPT_BAD_CERT,
            DNS_SERVER);

    private FetcherSettings() {}

    private static String contact(String text) {
        if (!text.strip().matches("[ -~&&[^()\\\\]]{1,200}")) {
            throw new InputException("'" + PrintableText.of(text, 80)
                    + "' is not a URL or email address of at most 200 ASCII characters without parentheses");
        }
        return text.strip();
    }

    private static String dnsServer(String text) {
        try {
            HostAndPort server = HostAndPort.fromString(text.strip());
            return InetAddresses.toUriString(InetAddresses.forString(server.getHost())) + ":"
                    + server.getPortOrDefault(53);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "'" + PrintableText.of(text, 80) + "' is not an IP address with an optional port", e);
        }
    }
}
