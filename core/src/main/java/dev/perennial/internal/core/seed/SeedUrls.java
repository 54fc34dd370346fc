package dev.perennial.internal.core.seed;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.HostNames;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a URL as a person writes it, where the scheme may be missing but a stray word must not become a host. */
final class SeedUrls {
    private static final Pattern HTTP = Pattern.compile("(?i)https?:[/\\\\]");
    private static final Pattern OTHER_SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]*+:(?!\\d)");
    private static final Pattern SECOND_URL = Pattern.compile("(?i)[\\r\\n\\t]| https?://");
    private static final Pattern BARE =
            Pattern.compile("(\\[[\\p{XDigit}:.]++]|[^\\s/?#:@]++)(?::\\d++)?(?:[/?#]\\S*+)?");
    private static final Pattern HOST = Pattern.compile("\\[.*]|[a-z0-9_][a-z0-9_.-]{0,253}");
    private static final Pattern RESERVED = Pattern.compile(".*\\.(?:test|example|local|internal|localhost)\\.?");

    private SeedUrls() {}

    /** A bare name gets https; a bare IP address or {@code localhost} gets http. */
    static WebUrl parse(String text) {
        if (text.isEmpty()) {
            throw new InputException("the URL is missing");
        }
        if (text.indexOf('\uFFFD') >= 0) {
            throw new InputException(SeedCodec.quoted(text) + " is in an unknown encoding; save it as UTF-8");
        }
        if (HTTP.matcher(text).lookingAt()) {
            if (SECOND_URL.matcher(text).find()) {
                throw new InputException(SeedCodec.quoted(text) + " is more than one URL");
            }
            return usable(text).orElseThrow(() -> new InputException(SeedCodec.quoted(text) + " is not a valid URL"));
        }
        if (OTHER_SCHEME.matcher(text).lookingAt()) {
            throw new InputException(SeedCodec.quoted(text) + " is not an http or https URL");
        }
        return bare(text)
                .orElseThrow(() ->
                        new InputException(SeedCodec.quoted(text) + " is not a URL such as https://example.org/"));
    }

    static boolean isUrl(String text) {
        return HTTP.matcher(text).lookingAt()
                ? usable(text).isPresent()
                : bare(text).isPresent();
    }

    private static Optional<WebUrl> bare(String text) {
        Matcher bare = BARE.matcher(text);
        String host =
                bare.matches() ? usable("http://" + text).map(WebUrl::host).orElse(null) : null;
        if (host == null) {
            return Optional.empty();
        }
        if (HostNames.isAddress(host) || host.equals("localhost")) {
            // A browser would take the number 12 for the address 0.0.0.12.
            boolean spelledOut = host.startsWith("[") || host.equalsIgnoreCase(bare.group(1));
            return spelledOut ? usable("http://" + text) : Optional.empty();
        }
        boolean named = host.contains(".") && (RESERVED.matcher(host).matches() || HostNames.hasPublicSuffix(host));
        return named ? usable("https://" + text) : Optional.empty();
    }

    private static Optional<WebUrl> usable(String text) {
        return WebUrl.parse(text)
                .filter(url -> HOST.matcher(url.host()).matches() && !url.host().contains(".."));
    }
}
