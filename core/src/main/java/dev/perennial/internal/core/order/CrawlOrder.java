package dev.perennial.internal.core.order;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.util.Locale;
import java.util.Optional;

/** What makes one page more important than another. */
public record CrawlOrder(Kind kind, Optional<TopicWords> topic) {

    public enum Kind {
        BREADTH,
        BACKLINKS,
        PAGERANK,
        TOPIC
    }

    private static final String TOPIC_PREFIX = "topic:";

    public static CrawlOrder parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (name.startsWith(TOPIC_PREFIX)) {
            return new CrawlOrder(Kind.TOPIC, Optional.of(TopicWords.parse(name.substring(TOPIC_PREFIX.length()))));
        }
        Kind kind = switch (name) {
            case "breadth" -> Kind.BREADTH;
            case "backlinks" -> Kind.BACKLINKS;
            case "pagerank" -> Kind.PAGERANK;
            default ->
                throw new InputException("'" + PrintableText.of(text, 100)
                        + "' is not one of breadth, backlinks, pagerank, topic:WORDS");
        };
        return new CrawlOrder(kind, Optional.empty());
    }

    public boolean countsLinks() {
        return kind == Kind.BACKLINKS || kind == Kind.PAGERANK;
    }
}
