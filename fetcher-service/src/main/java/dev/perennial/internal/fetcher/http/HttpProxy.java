package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import java.net.URLDecoder;
import java.util.Base64;

/** An HTTP proxy. The user is empty if it asks for no credentials. */
public record HttpProxy(String host, int port, String user, String password) {
    /** No message quotes the text, which may hold a password. */
    public static HttpProxy parse(String text) {
        WebUrl url = WebUrl.parse(text.contains("://") ? text : "http://" + text)
                .filter(parsed -> !parsed.isHttps() && parsed.pathAndQuery().equals("/"))
                .orElseThrow(() -> new InputException("expected http://[USER:PASSWORD@]HOST:PORT"));
        String[] credentials = url.userInfo().split(":", 2);
        return new HttpProxy(
                AddressResolver.withoutBrackets(url.host()),
                url.port(),
                unescape(credentials[0]),
                credentials.length > 1 ? unescape(credentials[1]) : "");
    }

    HttpHeaders authorization() {
        String basic = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
        return user.isEmpty() ? HttpHeaders.NONE : HttpHeaders.of("Proxy-Authorization", "Basic " + basic);
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }

    private static String unescape(String text) {
        return URLDecoder.decode(text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
    }
}
