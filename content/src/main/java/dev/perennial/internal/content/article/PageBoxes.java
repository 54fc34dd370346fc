package dev.perennial.internal.content.article;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** Measures every element of a page in one walk. */
final class PageBoxes implements NodeFilter {
    /** A paragraph with this many letters outside links is running text. */
    private static final int MIN_PROSE = 50;

    private static final int MIN_SENTENCE = 20;
    private static final String SENTENCE_ENDS = ".!?:。！？।؟";
    private static final int MAX_TEASER_PROSE = 350;
    private static final int MIN_TEASERS = 3;
    private static final int MIN_WRAPPED_PROSE = 400;
    private static final int MAX_HEADLINE_BOXES = 20;
    /** A character of Chinese, Japanese or Korean says about as much as this many letters. */
    private static final int WIDE_LETTERS = 3;

    /** The text so far of the paragraph that a block, or a piece of furniture, has open. */
    private static final class Paragraph {
        final Box owner;
        int letters;
        int linked;
        boolean opensWithLink;
        boolean endsSentence;

        Paragraph(Box owner) {
            this.owner = owner;
        }
    }

    private final List<Box> boxes = new ArrayList<>();
    private final Deque<Box> open = new ArrayDeque<>();
    private final Deque<Paragraph> paragraphs = new ArrayDeque<>();
    private final String title;
    private int openLinks;
    private int openCode;

    private PageBoxes(String title) {
        this.title = title;
    }

    /** In the order of the page, the root first. */
    static List<Box> of(Element root, String title) {
        PageBoxes walk = new PageBoxes(title);
        root.filter(walk);
        return walk.boxes;
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode text) {
            add(text.getWholeText());
        } else if (node instanceof Element element) {
            if (depth > 0 && Tags.hasNoText(element)) {
                return FilterResult.SKIP_ENTIRELY;
            }
            open(element);
        }
        return FilterResult.CONTINUE;
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element) {
            close(open.pop());
        }
        return FilterResult.CONTINUE;
    }

    private void open(Element element) {
        Box parent = open.peek();
        Box box = new Box(element, parent, boxes.size());
        boxes.add(box);
        open.push(box);
        if (parent != null) {
            parent.children.add(box);
            box.literal = parent.literal || element.nameIs("pre") || (element.nameIs("table") && DataTable.is(element));
            Furniture named = openCode > 0 ? Furniture.NONE : Furniture.of(element);
            box.furniture = parent.literal && named == Furniture.TRIMMING ? Furniture.NONE : named;
            if (Tags.isBlock(element)) {
                endParagraph();
            }
        }
        if (parent == null || Tags.isBlock(element) || box.furniture != Furniture.NONE) {
            paragraphs.push(new Paragraph(box));
        }
        openLinks += isLink(element) ? 1 : 0;
        openCode += isCode(element) ? 1 : 0;
    }

    private void add(String text) {
        int letters = 0;
        Paragraph paragraph = paragraphs.element();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isLetterOrDigit(c)) {
                letters += c >= 0x2e80 && c < 0xd800 ? WIDE_LETTERS : 1;
                paragraph.endsSentence = false;
            } else if (SENTENCE_ENDS.indexOf(c) >= 0) {
                paragraph.endsSentence = true;
            }
        }
        // An address that is spelled out is there to be read.
        boolean linked = openLinks > 0 && !text.startsWith("http") && !text.startsWith("www.");
        if (paragraph.letters == 0) {
            paragraph.opensWithLink = linked;
        }
        paragraph.letters += letters;
        paragraph.linked += linked ? letters : 0;
        open.element().text += letters;
    }

    private void endParagraph() {
        Paragraph paragraph = paragraphs.element();
        if (paragraph.letters == 0) {
            return;
        }
        Box box = paragraph.owner;
        int plain = paragraph.letters - paragraph.linked;
        boolean heading = Tags.headingLevel(box.element) > 0;
        if (box.kept == 0) {
            box.opensWithLink = paragraph.opensWithLink;
        }
        box.kept += paragraph.letters;
        box.linked += paragraph.linked;
        box.hasHeading |= heading;
        if (!heading && 2 * plain >= paragraph.linked && plain >= (paragraph.endsSentence ? MIN_SENTENCE : MIN_PROSE)) {
            box.prose += plain;
        } else if (box.literal) {
            box.prose += plain / 2;
        }
        paragraphs.pop();
        paragraphs.push(new Paragraph(box));
    }

    private void close(Box box) {
        if (Objects.equals(paragraphs.element().owner, box)) {
            endParagraph();
            paragraphs.pop();
        }
        openLinks -= isLink(box.element) ? 1 : 0;
        openCode -= isCode(box.element) ? 1 : 0;
        box.end = boxes.size();
        markTeasers(box);
        Box parent = box.parent;
        if (parent == null) {
            return;
        }
        box.isHeadline = Tags.headingLevel(box.element) > 0
                && box.end - box.index < MAX_HEADLINE_BOXES
                && box.element.text().equals(title);
        box.holdsSubject |= box.isHeadline
                || box.element.nameIs("h1")
                || Tags.isMain(box.element)
                || Furniture.isArticleBody(box.element);
        if (box.holdsSubject && box.prose >= MIN_WRAPPED_PROSE) {
            // It wraps the content, and is named for what lies beside that.
            box.furniture = Furniture.NONE;
        } else if (box.text < MIN_SENTENCE
                && box.text > 0
                && box.children.isEmpty()
                && Furniture.isLabel(box.element.ownText())
                && !parent.literal
                && (Tags.isBlock(box.element) || paragraphs.element().letters == box.text)) {
            box.furniture = Furniture.SITE;
        }
        parent.holdsSubject |= box.holdsSubject;
        parent.text += box.text;
        if (box.furniture == Furniture.NONE) {
            if (parent.kept == 0) {
                parent.opensWithLink = box.opensWithLink;
            }
            parent.kept += box.kept;
            parent.linked += box.linked;
            parent.prose += box.prose;
            parent.hasHeading |= box.hasHeading;
        }
    }

    /** Several boxes of one shape that each hold a linked headline and a few lines stand for other pages. */
    private static void markTeasers(Box list) {
        if (list.children.size() < MIN_TEASERS || list.literal) {
            return;
        }
        Map<String, List<Box>> cards =
                list.children.stream().filter(PageBoxes::isCard).collect(Collectors.groupingBy(Box::shape));
        for (List<Box> alike : cards.values()) {
            if (alike.size() >= MIN_TEASERS) {
                for (Box card : alike) {
                    card.furniture = Furniture.TRIMMING;
                    list.kept -= card.kept;
                    list.linked -= card.linked;
                    list.prose -= card.prose;
                }
            }
        }
    }

    private static boolean isCard(Box box) {
        return box.furniture == Furniture.NONE
                && box.prose <= MAX_TEASER_PROSE
                && (box.opensWithLink || (box.hasHeading && 6 * box.linked > box.kept))
                && box.children.stream().anyMatch(child -> child.kept > 0 && !child.element.nameIs("p"));
    }

    private static boolean isLink(Element element) {
        return element.nameIs("a")
                && element.hasAttr("href")
                && !(element.attr("href").startsWith("#")
                        && element.attr("href").length() > 1);
    }

    private static boolean isCode(Element element) {
        return element.nameIs("pre") || element.nameIs("code");
    }
}
