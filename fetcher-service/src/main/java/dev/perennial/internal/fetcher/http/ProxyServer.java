package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.ProxyType;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A proxy. The user is empty if it asks for no credentials. */
public record ProxyServer(Kind kind, String host, int port, String user, String password) {
    private static final Pattern FORM = Pattern.compile("(?is)(?:(http|socks5h?)://)?((?!.*://).*?(:\\d+)?/?)");
    private static final int SOCKS_PORT = 1080;

    /** The schemes, which mean what they mean to curl. */
    public enum Kind {
        HTTP,
        /** It is given addresses. */
        SOCKS5,
        /** It is given names, and looks them up. */
        SOCKS5H
    }

    /** No message quotes the text, which may hold a password. */
    public static ProxyServer parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        WebUrl url = (parts.matches() ? WebUrl.parse("http://" + parts.group(2)) : Optional.<WebUrl>empty())
                .filter(parsed -> parsed.pathAndQuery().equals("/"))
                .orElseThrow(() -> new InputException("expected http, socks5 or socks5h://[USER:PASSWORD@]HOST:PORT"));
        Kind kind =
                parts.group(1) == null ? Kind.HTTP : Kind.valueOf(parts.group(1).toUpperCase(Locale.ROOT));
        String[] credentials = url.userInfo().split(":", 2);
        return new ProxyServer(
                kind,
                AddressResolver.withoutBrackets(url.host()),
                kind != Kind.HTTP && parts.group(3) == null ? SOCKS_PORT : url.port(),
                unescape(credentials[0]),
                credentials.length > 1 ? unescape(credentials[1]) : "");
    }

    /** For a request that an HTTP proxy reads. */
    HttpHeaders authorization() {
        String basic = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
        return user.isEmpty() ? HttpHeaders.NONE : HttpHeaders.of("Proxy-Authorization", "Basic " + basic);
    }

    ProxyOptions tunnel() {
        ProxyOptions tunnel = new ProxyOptions()
                .setType(kind == Kind.HTTP ? ProxyType.HTTP : ProxyType.SOCKS5)
                .setHost(host)
                .setPort(port);
        return user.isEmpty() ? tunnel : tunnel.setUsername(user).setPassword(password);
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }

    private static String unescape(String text) {
        return URLDecoder.decode(text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
    }
}
