package dev.perennial.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.order.TopicWords;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.TopicClue;
import java.net.URLDecoder;

/**
 * Says whether a page is on the topic, and how near to it its links are likely to be (the similarity ordering of Cho,
 * 2001).
 */
final class TopicClassifier {
    private final TopicWords topic;
    private final int mentions;
    private final int distance;

    TopicClassifier(TopicWords topic, OrderConfig config) {
        this.topic = topic;
        mentions = config.topicMentions();
        distance = config.topicDistance();
    }

    boolean isOnTopic(ParsedDocument document) {
        return topic.isMentionedIn(document.title())
                || document.text().stream().mapToInt(topic::mentionsIn).sum() >= mentions;
    }

    /** What a page passes on: a requisite is as near to the topic as the page that needs it. */
    TopicClue topicSignal(PageState page, String pageHost, boolean onTopic, FoundLink link) {
        int step = link.role() == PageRole.PAGE_ROLE_REQUISITE ? 0 : 1;
        return TopicClue.newBuilder()
                .setNamed(link.mentionsTopic() || urlMentionsTopic(link.url(), pageHost))
                .setReach(onTopic ? distance : Math.max(0, page.getTopicReach() - step))
                .build();
    }

    TopicClue topicSignalOfRedirect(PageState page, String pageHost, WebUrl target) {
        return TopicClue.newBuilder()
                .setNamed(urlMentionsTopic(target, pageHost))
                .setReach(page.getTopicReach())
                .build();
    }

    /** A site's own name does not tell its pages apart. */
    private boolean urlMentionsTopic(WebUrl url, String pageHost) {
        return topic.isMentionedIn((url.host().equals(pageHost) ? "" : url.host()) + decoded(url.pathAndQuery()));
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            return text;
        }
    }
}
