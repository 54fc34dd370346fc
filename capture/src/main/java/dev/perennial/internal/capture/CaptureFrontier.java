package dev.perennial.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.parser.LinkRules;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsResult;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** The URLs of a capture: which links belong to it, by the rules of a crawl that has only this seed. */
final class CaptureFrontier {
    /** A capture holds its pages in memory. */
    static final int MOST_PAGES = 250_000;

    private static final int MOST_SITEMAPS = 1_000;

    private final Map<String, CaptureTarget> targets = new LinkedHashMap<>();
    private final Map<CaptureTarget.Kind, Integer> counts = new EnumMap<>(CaptureTarget.Kind.class);
    private final Set<String> scopeKeys = new HashSet<>();
    private final Set<String> hosts = new HashSet<>();
    private final List<CaptureTarget> added = new ArrayList<>();
    private final LinkRules rules;
    private final SeedScope scope;
    private final boolean requisites;
    private final int limit;
    private boolean limited;
    private boolean closed;

    CaptureFrontier(UrlConfig urls, ScopeConfig scopeConfig, Optional<Integer> maxPages) {
        rules = new LinkRules(urls, scopeConfig);
        SeedScope given = new SeedScope(scopeConfig.mode());
        // A capture must end, which one of the whole web would not.
        scope = given.coversAll() ? new SeedScope(ScopeSettings.Mode.HOST) : given;
        requisites = scopeConfig.requisites();
        int maxKept = maxPages.orElse(MOST_PAGES);
        limit = Math.min(MOST_PAGES, Math.min(maxKept, scopeConfig.maxPagesPerSite()));
    }

    static boolean isRobots(WebUrl url) {
        return url.pathAndQuery().equals("/robots.txt");
    }

    /** In the order of their finding, so the start page is first. */
    Collection<CaptureTarget> targets() {
        return targets.values();
    }

    CaptureTarget get(String url) {
        return requireNonNull(targets.get(url));
    }

    int planned() {
        return counts.getOrDefault(CaptureTarget.Kind.PLANNED, 0);
    }

    /** The limit of pages, if it has kept any out. */
    OptionalInt limitReached() {
        return limited ? OptionalInt.of(limit) : OptionalInt.empty();
    }

    /** Hands over the targets that were added since the last call. */
    List<CaptureTarget> takeAdded() {
        List<CaptureTarget> taken = List.copyOf(added);
        added.clear();
        return taken;
    }

    /** Ends the visits. A requisite that is still found is fetched beside the plan. */
    void close() {
        closed = true;
    }

    void offerLinks(CaptureTarget from, ParsedDocument document) {
        PageState page = stateOf(from);
        for (FoundLink found : document.links()) {
            rules.from(page, found)
                    .filter(link -> rules.follows(document) || link.getRole() == PageRole.PAGE_ROLE_REQUISITE)
                    .flatMap(link -> offer(found.url(), link))
                    .filter(target -> from.kind != CaptureTarget.Kind.SITEMAP)
                    .ifPresent(target -> target.referredBy(from));
        }
    }

    void offerRedirect(CaptureTarget from, String location) {
        WebUrl.parse(location)
                .flatMap(url -> offer(url, rules.fromRedirect(stateOf(from)).setFromRobots(from.link.getFromRobots())))
                .ifPresent(target -> target.referredBy(from));
    }

    void offerSitemaps(RobotsResult robots) {
        WebUrl base = WebUrl.parse(robots.getJob().getUrl()).orElseThrow();
        for (String sitemap : robots.getRules().getSitemapsList()) {
            base.resolve(sitemap)
                    .ifPresent(url -> offer(
                            url,
                            Link.newBuilder()
                                    .setRole(PageRole.PAGE_ROLE_SITEMAP)
                                    .setFromRobots(true)));
        }
    }

    /** A page that the crawl has seen before. Other seeds of the crawl are ordinary pages here. */
    void offerKnown(PageState page) {
        PageRole role = page.getRole() == PageRole.PAGE_ROLE_SEED ? PageRole.PAGE_ROLE_PAGE : page.getRole();
        WebUrl url = WebUrl.parse(page.getUrl()).orElseThrow();
        // Outside the scope, a requisite may belong to pages that are no part of the capture.
        if (covers(url) && (requisites || role != PageRole.PAGE_ROLE_REQUISITE)) {
            offer(
                    url,
                    Link.newBuilder()
                            .setRole(role)
                            .setDepth(Math.max(1, page.getDepth()))
                            .setChain(page.getChain()));
        }
    }

    Optional<CaptureTarget> offer(WebUrl found, Link.Builder link) {
        WebUrl url = rules.canonical(found);
        CaptureTarget known = targets.get(url.toString());
        if (known != null) {
            known.foundAgain(link.build());
            return Optional.of(known);
        }
        if (rules.check(url, link).isPresent() || isRobots(url)) {
            return Optional.empty();
        }
        if (link.getRole() == PageRole.PAGE_ROLE_SEED) {
            scopeKeys.addAll(scope.keysOf(url));
        }
        return kindOf(url, link).filter(kind -> isWithinLimit(kind, link)).map(kind -> {
            CaptureTarget target =
                    new CaptureTarget(kind, link.setUrl(url.toString()).build());
            targets.put(target.url(), target);
            counts.merge(kind, 1, Integer::sum);
            added.add(target);
            if (kind == CaptureTarget.Kind.PLANNED) {
                hosts.add(url.host());
            }
            return target;
        });
    }

    private Optional<CaptureTarget.Kind> kindOf(WebUrl url, Link.Builder link) {
        boolean onSite = hosts.contains(url.host()) || covers(url);
        if (link.getRole() == PageRole.PAGE_ROLE_REQUISITE) {
            return Optional.of(onSite && !closed ? CaptureTarget.Kind.PLANNED : CaptureTarget.Kind.OFFSITE);
        } else if (link.getRole() == PageRole.PAGE_ROLE_SITEMAP) {
            return Optional.of(CaptureTarget.Kind.SITEMAP).filter(kind -> !closed && (onSite || link.getFromRobots()));
        }
        return Optional.of(CaptureTarget.Kind.PLANNED).filter(kind -> !closed && covers(url));
    }

    private boolean isWithinLimit(CaptureTarget.Kind kind, Link.Builder link) {
        boolean room = link.getRole() == PageRole.PAGE_ROLE_SEED
                || counts.getOrDefault(kind, 0) < (kind == CaptureTarget.Kind.SITEMAP ? MOST_SITEMAPS : limit);
        limited |= !room;
        return room;
    }

    private boolean covers(WebUrl url) {
        return scope.keysCovering(url).stream().anyMatch(scopeKeys::contains);
    }

    private static PageState stateOf(CaptureTarget target) {
        Link link = target.link;
        return PageState.newBuilder()
                .setRole(link.getRole())
                .setDepth(link.getDepth())
                .setUrl(target.url())
                .setChain(link.getChain())
                .setReferrer(link.getReferrer())
                .setRedirects(link.getRedirects())
                .build();
    }
}
