package dev.perennial.internal.parser;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Recognises a page that is one more view of another, such as its history, by the link back to a plainer URL. */
final class ViewUrls {
    private static final int MAX_LINKS = 500;
    private static final CharMatcher WORD = CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('0', '9'));

    private ViewUrls() {}

    static boolean isView(WebUrl url, List<FoundLink> links) {
        UrlParameters own = UrlParameters.of(url.toString());
        String name = lastSegment(own);
        Set<String> values =
                own.parameters().stream().map(one -> subject(one.value())).collect(Collectors.toSet());
        return links.stream()
                .limit(MAX_LINKS)
                .filter(link -> link.role() == PageRole.PAGE_ROLE_PAGE
                        && link.url().host().equals(url.host()))
                .map(link -> UrlParameters.of(link.url().toString()))
                .filter(other -> !other.equals(own)
                        && other.parameters().size() <= own.parameters().size())
                .anyMatch(other -> other.parameters().isEmpty()
                        ? sharesName(own, name, values, other)
                        : other.parameters().stream().allMatch(one -> values.contains(subject(one.value()))));
    }

    private static boolean sharesName(UrlParameters own, String name, Set<String> values, UrlParameters other) {
        String otherName = lastSegment(other);
        return !otherName.isEmpty()
                && !otherName.startsWith("index")
                && (values.contains(otherName)
                        || (otherName.equals(name) && !other.path().equals(own.path())));
    }

    private static String lastSegment(UrlParameters url) {
        return subject(url.path());
    }

    /** Without what comes before a slash, and however its spaces are written. */
    private static String subject(String value) {
        String text = value.toLowerCase(Locale.ROOT).replace("%2f", "/").replace("%20", "");
        return WORD.retainFrom(text.substring(text.lastIndexOf('/') + 1));
    }
}
