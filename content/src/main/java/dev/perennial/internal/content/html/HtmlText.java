package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.watch.SelectedParts;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Placement;
import dev.perennial.internal.proto.Zone;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;

/** Gathers the text of a page into blocks, as its elements open and close. */
final class HtmlText {
    private static final int MAX_INLINE_CHARS = 400;
    private static final int MAX_PRICE_BLOCK_CHARS = 80;

    /** An open element: the path and kind that it gives its text, and how much had been gathered when it opened. */
    private record Frame(
            int path, BlockKind kind, ElementPurpose purpose, boolean block, boolean skipped, int blocks, int chars) {}

    private final String host;
    private final SelectedParts selected;
    private final DocumentBuilder document;
    private final List<ElementSpan> elements = new ArrayList<>();
    private final Map<String, ClassAndIdNames> names = new HashMap<>();
    private final Deque<Frame> outer = new ArrayDeque<>();
    private Frame frame = new Frame(1, BlockKind.BLOCK_KIND_OTHER, ElementPurpose.NONE, true, false, 0, 0);
    private int openLinks;
    private int openWatched;
    private int openPre;
    private @Nullable TextBlock title;
    private boolean titleSeen;

    // The block being gathered.
    private final TextBuffer text = new TextBuffer();
    private final List<TextBlock> attributes = new ArrayList<>();
    private int linkChars;
    private String outbound = "";
    private String marked = "";
    private boolean hasPrice;
    private ElementPurpose leadingPurpose = ElementPurpose.NONE;
    private int leadingPurposeChars;

    HtmlText(String host, SelectedParts selected, DocumentBuilder document) {
        this.host = host;
        this.selected = selected;
        this.document = document;
    }

    /** An SVG image has titles of its own. */
    static boolean isTitle(Element element) {
        return element.elementIs("title", Parser.NamespaceHtml);
    }

    void open(Element element) {
        String tag = element.normalName();
        boolean watch = selected.watches(element);
        boolean skipped = frame.skipped() || selected.ignores(element);
        boolean block = watch || HtmlTags.isBlock(tag);
        if (block) {
            flush();
        } else if (HtmlTags.isSpaced(tag) && element.previousSibling() instanceof Element) {
            text.separateWords();
        }
        openWatched += watch ? 1 : 0;
        openLinks += tag.equals("a") ? 1 : 0;
        openPre += tag.equals("pre") ? 1 : 0;
        if (!titleSeen && isTitle(element)) {
            titleSeen = true;
            String kept = document.setTitle(element.wholeText());
            title = skipped || isUnwatched() ? null : TextBlock.title(kept);
        }

        boolean named = element.attributesSize() > 0 && HtmlTags.hasUsefulClassAndId(tag);
        ClassAndIdNames classes = named ? names(element.attr("class")) : ClassAndIdNames.NONE;
        ClassAndIdNames id = named && !tag.equals("section") ? names(element.attr("id")) : ClassAndIdNames.NONE;
        ElementPurpose purpose = HtmlTags.purpose(element).or(classes.purpose()).or(id.purpose());
        int path = frame.path();
        BlockKind kind = frame.kind();
        if (block) {
            path = 0x01000193 * (path ^ tag.hashCode()) + (classes.hash() != 0 ? classes.hash() : id.hash());
            kind = purpose == ElementPurpose.PRICE ? BlockKind.BLOCK_KIND_PRICE : HtmlTags.kind(tag, kind);
        }
        if (selected.isWatching() && !skipped && element.attributesSize() > 0) {
            attributes.addAll(WatchedAttributes.of(element, openWatched > 0, selected, path));
        }
        outer.push(frame);
        frame = new Frame(
                path,
                kind,
                purpose,
                block,
                skipped || HtmlTags.hasNoText(tag),
                document.blocks().size(),
                text.length());
    }

    void text(String words) {
        if (frame.skipped() || isUnwatched()) {
            return;
        }
        int start = 0;
        for (int end = openPre > 0 ? words.indexOf('\n') : -1; end >= 0; end = words.indexOf('\n', start)) {
            text.append(words, start, end);
            flush();
            start = end + 1;
        }
        int before = text.length();
        text.append(words, start, words.length());
        linkChars += openLinks > 0 ? text.length() - before : 0;
    }

    void close(Element element) {
        if (frame.block()) {
            flush();
            addElement(frame.purpose(), element.nameIs("tr"), frame.blocks());
        } else {
            closeInline(element);
        }
        openWatched -= selected.watches(element) ? 1 : 0;
        openLinks -= element.nameIs("a") ? 1 : 0;
        openPre -= element.nameIs("pre") ? 1 : 0;
        frame = outer.pop();
    }

    void finish() {
        flush();
        List<TextBlock> blocks = document.blocks();
        if (!selected.isWatching()) {
            PageZones.apply(elements, blocks);
            PagePlacement.apply(elements, blocks);
        }
        PageRows.apply(elements, blocks);
        if (title != null && !title.text().isEmpty()) {
            blocks.add(0, title);
        }
        if (selected.isWatching()) {
            blocks.replaceAll(block -> block.withZone(Zone.ZONE_WATCHED));
        }
    }

    private void closeInline(Element element) {
        boolean containsBlocks = document.blocks().size() > frame.blocks();
        int start = containsBlocks ? 0 : Math.min(frame.chars(), text.length());
        ElementPurpose purpose = frame.purpose();
        if (containsBlocks) {
            addElement(purpose, false, frame.blocks());
        }
        if (start == text.length() || text.length() - start > MAX_INLINE_CHARS) {
            return;
        }
        if (element.nameIs("a") && isOutbound(element.attr("href"))) {
            outbound = text.from(start);
        }
        if (purpose != ElementPurpose.NONE && start == 0) {
            leadingPurpose = purpose;
            leadingPurposeChars = text.length();
        }
        hasPrice |= purpose == ElementPurpose.PRICE;
        if ((purpose == ElementPurpose.LIVE || purpose == ElementPurpose.ADVERT)
                && marked.length() < MAX_INLINE_CHARS) {
            marked += text.from(start) + "\n";
        }
    }

    private boolean isUnwatched() {
        return selected.isWatching() && openWatched == 0;
    }

    private void addElement(ElementPurpose purpose, boolean tableRow, int from) {
        int to = document.blocks().size();
        if (to - from > (purpose == ElementPurpose.NONE ? 1 : 0)) {
            elements.add(new ElementSpan(purpose, frame.path(), tableRow, from, to));
        }
    }

    private void flush() {
        flushText();
        if (!attributes.isEmpty()) {
            attributes.forEach(document::add);
            attributes.clear();
        }
    }

    private void flushText() {
        int length = text.length();
        if (length == 0) {
            return;
        }
        BlockKind kind = hasPrice && length <= MAX_PRICE_BLOCK_CHARS ? BlockKind.BLOCK_KIND_PRICE : frame.kind();
        int index = document.blocks().size();
        document.add(new TextBlock(
                text.take(),
                frame.path(),
                kind,
                Zone.ZONE_BODY,
                Placement.PLACEMENT_CONTENT,
                0,
                2 * linkChars > length,
                outbound,
                marked));
        if (leadingPurposeChars == length) {
            addElement(leadingPurpose, false, index);
        }
        linkChars = 0;
        outbound = "";
        marked = "";
        hasPrice = false;
        leadingPurposeChars = 0;
    }

    private boolean isOutbound(String href) {
        int slashes = href.startsWith("//") ? 0 : href.startsWith("http") ? href.indexOf("//") : -1;
        return slashes >= 0 && !href.regionMatches(true, slashes + 2, host, 0, host.length());
    }

    private ClassAndIdNames names(String attribute) {
        return attribute.isEmpty() ? ClassAndIdNames.NONE : names.computeIfAbsent(attribute, ClassAndIdNames::of);
    }
}
