package dev.perennial.internal.content.html;

import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.core.order.TopicWords;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeVisitor;
import org.jspecify.annotations.Nullable;

/** Finds the links whose text mentions the topic. */
final class AnchorText implements NodeVisitor {
    private static final int MAX_CHARS = 500;

    private final TopicWords topic;
    private final LinkCollector links;
    private final StringBuilder text = new StringBuilder();
    private @Nullable Element anchor;

    AnchorText(TopicWords topic, LinkCollector links) {
        this.topic = topic;
        this.links = links;
    }

    @Override
    public void head(Node node, int depth) {
        if (node instanceof TextNode words) {
            add(words.getWholeText());
        } else if (node instanceof Element element) {
            open(element);
        }
    }

    @Override
    public void tail(Node node, int depth) {
        if (node.equals(anchor)) {
            if (topic.isMentionedIn(text.toString())) {
                links.noteTopicMention(node.attr("href"));
            }
            anchor = null;
        }
    }

    private void open(Element element) {
        if (element.nameIs("a")) {
            anchor = element;
            text.setLength(0);
            add(element.attr("title") + " ");
        } else if (anchor != null && element.nameIs("img")) {
            add(" " + element.attr("alt") + " ");
        }
    }

    private void add(String words) {
        if (anchor != null) {
            text.append(words, 0, Math.min(words.length(), MAX_CHARS - text.length()));
        }
    }
}
