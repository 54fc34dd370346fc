package dev.perennial.internal.parser;

import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.HostNames;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.discovery.DiscoveryPaths;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Trail;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The links of some pages on their way to the schedulers, by host, with the refusals counted for the pages' hosts. */
final class LinkBatch {
    private static final int MAX_LINKS_PER_MESSAGE = 1_000;
    private static final int MAX_BYTES_PER_MESSAGE = 256 << 10;

    private record Destination(String host, int collection) {}

    private final RecentLinks recent;
    private final long nowMs;
    private final Map<Destination, List<Link>> byHost = new LinkedHashMap<>();
    private final Map<Destination, Map<String, Long>> refusedByHost = new HashMap<>();
    private final Map<Long, Integer> depthByKey = new LinkedHashMap<>();
    private final Map<Destination, Integer> fromOtherSites = new HashMap<>();
    private final List<PageLinks> pageLinks = new ArrayList<>();
    private long chars;

    LinkBatch(RecentLinks recent, long nowMs) {
        this.recent = recent;
        this.nowMs = nowMs;
    }

    /** For a page whose traits are not known. */
    void addAll(LinkSource source, ParsedDocument document) {
        addAll(source, document, LinkTrace.getDefaultInstance(), false);
    }

    /** With {@code trap}, only the requisites are followed. */
    void addAll(LinkSource source, ParsedDocument document, LinkTrace trace, boolean trap) {
        document.linksLeftOut().forEach((reason, count) -> refuse(source, reason, count));
        Optional<Trail> discoveryPath = DiscoveryPaths.from(source.page());
        LinkSignals.Collector collector = source.signals()
                .map(signals -> signals.of(source.page(), source.host(), document))
                .orElse(LinkSignals.NONE);
        boolean follows = source.rules().links().follows(document);
        for (FoundLink found : document.links()) {
            Link.Builder link = source.linkTo(found).orElse(null);
            if (link == null) {
                continue;
            }
            if ((!follows || trap) && link.getRole() != PageRole.PAGE_ROLE_REQUISITE) {
                refuse(source, follows ? RefusalReason.TRAP : RefusalReason.NOFOLLOW, 1);
                continue;
            }
            // What a sitemap lists is a page by its site's own word.
            if (source.page().getRole() != PageRole.PAGE_ROLE_SITEMAP) {
                link.setTrace(
                        link.getRole() == PageRole.PAGE_ROLE_PAGE
                                        && found.url().host().equals(source.host())
                                ? trace
                                : LinkTrace.getDefaultInstance());
            }
            collector.add(found, link);
            long key = recent.key(source.coversAll() ? found.url().host() : source.host(), found.url(), link);
            int depth = link.getDepth();
            boolean repeat =
                    recent.wasSent(key, depth, nowMs) || depthByKey.getOrDefault(key, Integer.MAX_VALUE) <= depth;
            if (!repeat && add(source, found.url(), link, discoveryPath)) {
                depthByKey.put(key, depth);
            }
        }
        collector.result().ifPresent(this::add);
    }

    void addRedirect(LinkSource source, WebUrl target) {
        Link.Builder link = source.redirect();
        PageState page = source.page();
        if (page.hasTrace()) {
            link.setTrace(LinkTrace.newBuilder()
                    .setBarrenRun(page.getTrace().getBarrenRun())
                    .addAllVia(page.getTrace().getViaList()));
        }
        link.setDirectory(
                page.getRole() == PageRole.PAGE_ROLE_SEED && SeedScope.leadsToDirectory(page.getUrl(), target));
        source.signals()
                .flatMap(signals -> signals.ofRedirect(source.page(), source.host(), target, link))
                .ifPresent(this::add);
        add(source, target, link, Optional.empty());
    }

    void addGone(LinkSource source) {
        source.signals().flatMap(signals -> signals.ofGone(source.page())).ifPresent(this::add);
    }

    /** The length of all the URLs held. */
    long chars() {
        return chars;
    }

    /** Returns once the bus has them all. Only then do they count as sent. */
    void send(MessageSender sender) {
        List<MessageEnvelope<SchedulerMessage>> messages = new ArrayList<>();
        byHost.forEach((destination, links) -> {
            String host = destination.host();
            Links.Builder message = Links.newBuilder()
                    .putAllRefused(refusedByHost.getOrDefault(destination, Map.of()))
                    .setRefusedBy(destination.collection())
                    .setFromOtherSites(fromOtherSites.getOrDefault(destination, 0));
            int bytes = 0;
            for (Link link : links) {
                if (message.getLinksCount() == MAX_LINKS_PER_MESSAGE || bytes > MAX_BYTES_PER_MESSAGE) {
                    messages.add(envelope(host, message));
                    message = Links.newBuilder();
                    bytes = 0;
                }
                message.addLinks(link);
                bytes += link.getUrl().length();
            }
            messages.add(envelope(host, message));
        });
        if (!messages.isEmpty()) {
            sender.sendAll(messages);
        }
        // Sent after the links, since a score for a URL that is not yet known is dropped.
        if (!pageLinks.isEmpty()) {
            sender.sendAll(pageLinks.stream()
                    .map(links -> MessageEnvelope.toOwnerOf(
                            PageUrls.hostOf(links.getUrl()),
                            SchedulerMessage.newBuilder().setPageLinks(links).build()))
                    .toList());
        }
        depthByKey.forEach((key, depth) -> recent.sent(key, depth, nowMs));
    }

    private void add(PageLinks links) {
        pageLinks.add(links);
        chars += links.getSerializedSize();
    }

    private boolean add(LinkSource source, WebUrl url, Link.Builder link, Optional<Trail> discoveryPath) {
        String pageHost = source.host();
        LinkRules rules = source.rulesOf(url.host());
        WebUrl canonical = rules.canonical(url);
        Optional<RefusalReason> refusal = rules.check(canonical, link);
        if (refusal.isPresent()) {
            refuse(source, refusal.get(), 1);
            return false;
        }
        if (!rules.avoidsTraps()
                || !(link.getRole() == PageRole.PAGE_ROLE_PAGE
                        || (link.getRole() == PageRole.PAGE_ROLE_REQUISITE
                                && PageJudge.mayBeVolatile(canonical.toString())))) {
            link.clearTrace();
        }
        Destination destination = new Destination(canonical.host(), link.getCollection());
        boolean countsForYield = canonical.host().equals(pageHost) && DiscoveryPaths.counts(link.getRole());
        discoveryPath.ifPresent(path -> link.setTrail(
                countsForYield ? path : path.toBuilder().clearHub().build()));
        if (!canonical.host().equals(pageHost)
                && !HostNames.registrableDomain(canonical.host()).equals(HostNames.registrableDomain(pageHost))) {
            fromOtherSites.merge(destination, 1, Integer::sum);
        }
        linksOf(destination).add(link.setUrl(canonical.toString()).build());
        chars += link.getUrl().length();
        return true;
    }

    private void refuse(LinkSource source, RefusalReason reason, long count) {
        Destination own = new Destination(source.host(), source.collection().id());
        linksOf(own);
        refusedByHost.computeIfAbsent(own, unused -> new TreeMap<>()).merge(reason.label(), count, Long::sum);
    }

    private List<Link> linksOf(Destination destination) {
        return byHost.computeIfAbsent(destination, unused -> new ArrayList<>());
    }

    private static MessageEnvelope<SchedulerMessage> envelope(String host, Links.Builder links) {
        return MessageEnvelope.toOwnerOf(
                host,
                SchedulerMessage.newBuilder().setLinks(links.setHost(host)).build());
    }
}
