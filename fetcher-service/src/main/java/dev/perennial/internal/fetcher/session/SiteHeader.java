package dev.perennial.internal.fetcher.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A header that the operator gives for a host or for one origin. Its value is treated as a secret. */
public record SiteHeader(String site, HttpHeaders.Field field) {
    private static final Pattern FORM = Pattern.compile("(\\S+)\\s+([\\w!#$%&'*+.^`|~-]+):[ \\t]*(\\P{Cntrl}*)");
    private static final Set<String> RESERVED = Set.of(
            "host",
            "connection",
            "content-length",
            "transfer-encoding",
            "user-agent",
            "range",
            "if-none-match",
            "if-modified-since");

    /** No message quotes the text, which may hold a password. */
    public static SiteHeader parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw malformed();
        }
        String site = siteOf(parts.group(1)).orElseThrow(SiteHeader::malformed);
        String name = parts.group(2);
        if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
            throw new InputException("the " + name + " header is set by the crawler");
        }
        String value = new String(parts.group(3).getBytes(UTF_8), ISO_8859_1);
        return new SiteHeader(site, new HttpHeaders.Field(name, value));
    }

    /** Takes {@code SITE USER:PASSWORD} (RFC 7617). */
    public static SiteHeader parseBasic(String text) {
        Account account = Account.parse(text, "a host or origin");
        String site = siteOf(account.place()).orElseThrow(() -> Account.malformed("a host or origin"));
        String pair = Base64.getEncoder().encodeToString((account.user() + ":" + account.password()).getBytes(UTF_8));
        return new SiteHeader(site, new HttpHeaders.Field("Authorization", "Basic " + pair));
    }

    private static Optional<String> siteOf(String text) {
        boolean hasScheme = text.contains("://");
        return WebUrl.parse(hasScheme ? text : "http://" + text)
                .filter(url -> url.pathAndQuery().equals("/")
                        && !url.host().contains("*")
                        && (hasScheme || !text.matches(".*:\\d*/?")))
                .map(url -> hasScheme ? url.origin() : url.host());
    }

    boolean appliesTo(WebUrl url) {
        return site.equals(url.host()) || site.equals(url.origin());
    }

    @Override
    public String toString() {
        return site + " " + field.name();
    }

    private static InputException malformed() {
        return new InputException(
                "expected a host or origin and a header, such as 'https://example.org Authorization: Bearer abc'");
    }
}
