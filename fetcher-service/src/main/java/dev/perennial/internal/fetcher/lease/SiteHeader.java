package dev.perennial.internal.fetcher.lease;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Locale;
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
        String site = parts.group(1);
        boolean hasScheme = site.contains("://");
        WebUrl url = WebUrl.parse(hasScheme ? site : "http://" + site).orElseThrow(SiteHeader::malformed);
        if (!url.pathAndQuery().equals("/") || url.host().contains("*") || (!hasScheme && site.matches(".*:\\d*/?"))) {
            throw malformed();
        }
        String name = parts.group(2);
        if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
            throw new InputException("the " + name + " header is set by the crawler");
        }
        String value = new String(parts.group(3).getBytes(UTF_8), ISO_8859_1);
        return new SiteHeader(hasScheme ? url.origin() : url.host(), new HttpHeaders.Field(name, value));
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
