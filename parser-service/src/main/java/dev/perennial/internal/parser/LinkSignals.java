package dev.perennial.internal.parser;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.order.CrawlOrder;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.TopicVerdict;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out what a page's links say about importance, as far as the crawl order needs it. */
final class LinkSignals {
    /** Receives the links of one page. This base class ignores them. */
    static class Collector {
        void add(FoundLink found, Link.Builder link) {}

        Optional<PageLinks> result() {
            return Optional.empty();
        }
    }

    static final Collector NONE = new Collector();

    private final LinkRules rules;
    private final boolean countsLinks;
    private final @Nullable TopicClassifier classifier;

    LinkSignals(LinkRules rules, OrderConfig config) {
        this.rules = rules;
        CrawlOrder order = config.order();
        countsLinks = order.countsLinks();
        classifier =
                order.topic().map(topic -> new TopicClassifier(topic, config)).orElse(null);
    }

    Collector of(PageState page, String pageHost, ParsedDocument document) {
        if (classifier != null) {
            return topicCollector(classifier, page, pageHost, classifier.isOnTopic(document));
        }
        // A sitemap lists every page alike, so it tells nothing.
        return countsLinks && page.getRole() != PageRole.PAGE_ROLE_SITEMAP ? linkListCollector(page) : NONE;
    }

    /** The target takes the page's place. */
    Optional<PageLinks> ofRedirect(PageState page, String pageHost, WebUrl target, Link.Builder link) {
        if (classifier != null) {
            link.setClue(classifier.topicSignalOfRedirect(page, pageHost, target));
        }
        if (!countsLinks) {
            return Optional.empty();
        }
        PageLinkList list = new PageLinkList(page);
        canonicalIfAccepted(target, link).ifPresent(url -> list.add(url, PageRole.PAGE_ROLE_PAGE));
        return Optional.of(list.build().setRedirect(true).build());
    }

    /** A page that is gone no longer links to anything. */
    Optional<PageLinks> ofGone(PageState page) {
        boolean linked = page.getPresence() == Presence.PRESENCE_LIVE || page.getPresence() == Presence.PRESENCE_MOVED;
        return countsLinks && linked ? Optional.of(PageLinkList.emptyFor(page).build()) : Optional.empty();
    }

    private Collector linkListCollector(PageState page) {
        PageLinkList list = new PageLinkList(page);
        return new Collector() {
            @Override
            void add(FoundLink found, Link.Builder link) {
                canonicalIfAccepted(found.url(), link).ifPresent(url -> list.add(url, link.getRole()));
            }

            @Override
            Optional<PageLinks> result() {
                return Optional.of(list.build().build());
            }
        };
    }

    private static Collector topicCollector(
            TopicClassifier classifier, PageState page, String pageHost, boolean onTopic) {
        return new Collector() {
            @Override
            void add(FoundLink found, Link.Builder link) {
                link.setClue(classifier.topicSignal(page, pageHost, onTopic, found));
            }

            @Override
            Optional<PageLinks> result() {
                return Optional.of(PageLinkList.emptyFor(page)
                        .setVerdict(onTopic ? TopicVerdict.TOPIC_VERDICT_ON : TopicVerdict.TOPIC_VERDICT_OFF)
                        .build());
            }
        };
    }

    private Optional<String> canonicalIfAccepted(WebUrl url, Link.Builder link) {
        WebUrl canonical = rules.canonical(url);
        return rules.check(canonical, link).isPresent() ? Optional.empty() : Optional.of(canonical.toString());
    }
}
