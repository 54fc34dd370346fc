package dev.perennial.internal.parser;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a link inherits from its page, and whether it may be followed as far as the link alone can tell. */
public final class LinkRules {
    /** Enough for a frame, its style sheet, two imports and a font. */
    private static final Pattern PAGE_SUFFIX = Pattern.compile("(?i)\\.([sx]?html?|php|aspx?|jsp|cfm|cgi|\\d+|.{6,})");

    private static final int MAX_CHAIN = 5;

    private final UrlCanonicalizer canonicalizer;
    private final LinkFilter filter;
    private final boolean requisites;
    private final boolean obeysNofollow;
    private final boolean avoidsTraps;

    public LinkRules(UrlConfig urls, ScopeConfig scope) {
        canonicalizer = new UrlCanonicalizer(urls);
        filter = new LinkFilter(scope);
        requisites = scope.requisites();
        obeysNofollow = scope.obeysNofollow();
        avoidsTraps = scope.avoidTraps();
    }

    boolean avoidsTraps() {
        return avoidsTraps;
    }

    /** Whether the document's links are followed, besides its requisites. */
    public boolean follows(ParsedDocument document) {
        return !obeysNofollow || !document.nofollow();
    }

    /** The link without its URL. Empty for a requisite when those are switched off. */
    public Optional<Link.Builder> from(PageState page, FoundLink found) {
        PageRole role = found.role();
        if (role == PageRole.PAGE_ROLE_REQUISITE && !requisites) {
            if (!found.frame()) {
                return Optional.empty();
            }
            role = PageRole.PAGE_ROLE_PAGE;
        }
        // A page is as deep below the sitemap of an index as below a lone sitemap.
        boolean indexed = role == PageRole.PAGE_ROLE_SITEMAP && page.getRole() == PageRole.PAGE_ROLE_SITEMAP;
        boolean chained = role == PageRole.PAGE_ROLE_REQUISITE || role == PageRole.PAGE_ROLE_SITEMAP;
        Link.Builder link = Link.newBuilder()
                .setRole(role)
                .setDepth(page.getDepth() + (indexed ? 0 : 1))
                .setChain(chained ? page.getChain() + 1 : 0);
        if (role == PageRole.PAGE_ROLE_REQUISITE || (role == PageRole.PAGE_ROLE_PAGE && isFile(found.url()))) {
            link.setReferrer(page.getUrl());
        }
        return Optional.of(found.hint().getSerializedSize() == 0 ? link : link.setHint(found.hint()));
    }

    private static boolean isFile(WebUrl url) {
        int dot = url.path().lastIndexOf('.');
        return dot > url.path().lastIndexOf('/')
                && !PAGE_SUFFIX
                        .matcher(url.path())
                        .region(dot, url.path().length())
                        .matches();
    }

    /** The target of a redirect takes the page's place. */
    public Link.Builder fromRedirect(PageState page) {
        return Link.newBuilder()
                .setRole(page.getRole())
                .setDepth(page.getDepth())
                .setWeight(page.getWeightByRule() ? 0 : page.getWeight())
                .setFixedIntervalMs(page.getIntervalByRule() ? 0 : page.getFixedIntervalMs())
                .setChain(page.getChain())
                .setReferrer(page.getReferrer())
                .setRedirects(page.getRedirects() + 1);
    }

    public WebUrl canonical(WebUrl url) {
        return canonicalizer.canonical(url);
    }

    public Optional<RefusalReason> check(WebUrl canonical, Link.Builder link) {
        if (link.getRedirects() > CrawlSettings.MAX_REDIRECTS) {
            return Optional.of(RefusalReason.TOO_MANY_REDIRECTS);
        }
        if (link.getChain() > MAX_CHAIN) {
            return Optional.of(RefusalReason.TOO_DEEP);
        }
        return filter.check(canonical, link.getDepth(), link.getRole());
    }
}
