package dev.perennial.internal.content.document;

import dev.perennial.internal.content.link.LinkCollector;
import java.util.ArrayList;
import java.util.List;

/** What has been read from a response so far. */
public final class DocumentBuilder {
    public static final int MAX_BLOCKS = 100_000;
    public static final int MAX_TEXT_CHARS = 8 << 20;
    private static final int MAX_TITLE_CHARS = 500;

    private final LinkCollector links = new LinkCollector();
    private final RobotsDirectives robots = new RobotsDirectives();
    private final FingerprintBuilder fingerprint = new FingerprintBuilder();
    private final List<TextBlock> blocks = new ArrayList<>();
    private final List<String> watchedBy = new ArrayList<>();
    private String title = "";
    private long chars;
    private boolean truncated;

    public LinkCollector links() {
        return links;
    }

    public FingerprintBuilder fingerprint() {
        return fingerprint;
    }

    public RobotsDirectives robots() {
        return robots;
    }

    /** The blocks so far. A reader may revise them once it has seen the whole document. */
    public List<TextBlock> blocks() {
        return blocks;
    }

    /** Returns false, and marks the document as truncated, if the block exceeds a limit. */
    public boolean add(TextBlock block) {
        chars += block.text().length();
        if (blocks.size() >= MAX_BLOCKS || chars > MAX_TEXT_CHARS) {
            truncated = true;
            return false;
        }
        if (!block.text().isEmpty()) {
            blocks.add(block);
        }
        return true;
    }

    /** Returns the title as it is kept. */
    public String setTitle(String text) {
        title = TextBuffer.normalize(text, MAX_TITLE_CHARS);
        return title;
    }

    public void addWatchedBy(String selector) {
        watchedBy.add(selector);
    }

    public void markTruncated() {
        truncated = true;
    }

    public ParsedDocument build(boolean hasText) {
        return new ParsedDocument(
                title,
                hasText,
                blocks,
                watchedBy,
                links.found(),
                links.leftOut(),
                robots.noindex(),
                robots.nofollow(),
                truncated,
                fingerprint.build(links.referencesHash(), links.canonical()));
    }
}
