package dev.perennial.internal.content.html;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Placement;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tells a page's own content from its furniture, by where its running text lies and how dense its links are
 * (Kohlschütter, Fankhauser and Nejdl, "Boilerplate Detection using Shallow Text Features", 2010). An edit of furniture
 * is not shown by default, so whatever is in doubt is not furniture.
 */
final class PagePlacement {
    private static final int PROSE_CHARS = 30;
    private static final int PARAGRAPH_CHARS = 80;
    private static final int SMALL_CHARS = 300;
    /** With so much running text a page is a document, and lists of links around it are not what it is about. */
    private static final int DOCUMENT_CHARS = 1_500;

    private static final int REPEATED = 3;
    private static final double ROOT_SHARE = 0.9;
    private static final double LINK_DENSE = 0.3;
    private static final double MENU_DENSE = 0.6;

    private final List<ElementSpan> elements;
    private final List<TextBlock> blocks;
    // Running totals: the element at an index is the sum over the blocks before it.
    private final int[] chars;
    private final int[] linkChars;
    private final int[] prose;
    /** Prose that nothing marks as furniture. */
    private final int[] ownProse;

    private final BitSet landmarks;
    private final BitSet named;
    private final BitSet edges;
    private final BitSet outsideMain = new BitSet();
    /** The smallest element that holds nearly all of the page's own prose. */
    private final ElementSpan root;

    private PagePlacement(List<ElementSpan> elements, List<TextBlock> blocks) {
        this.elements = elements;
        this.blocks = blocks;
        chars = totals(i -> true);
        linkChars = totals(i -> blocks.get(i).linked());
        prose = totals(this::isProse);
        landmarks = minorElements(EnumSet.of(ElementPurpose.LANDMARK));
        landmarks.or(covered(this::isDialog));
        named = minorElements(EnumSet.of(ElementPurpose.MARGIN, ElementPurpose.LIVE, ElementPurpose.ADVERT));
        // Each card of a list may have a header of its own.
        Multiset<Integer> paths = HashMultiset.create();
        elements.stream()
                .filter(element -> element.purpose() == ElementPurpose.EDGE)
                .forEach(element -> paths.add(element.path()));
        edges = covered(element ->
                element.purpose() == ElementPurpose.EDGE && paths.count(element.path()) < REPEATED && isMinor(element));
        ownProse = findOwnProse();
        int all = last(ownProse);
        root = elements.stream()
                .filter(element -> element.blocks() > 1 && all > 0 && in(ownProse, element) >= ROOT_SHARE * all)
                .findFirst()
                .orElse(span(0, blocks.size()));
    }

    static void apply(List<ElementSpan> elements, List<TextBlock> blocks) {
        new PagePlacement(elements, blocks).place();
    }

    private void place() {
        ElementSpan content = contentSpan();
        BitSet furniture = furnitureAround(content);
        BitSet articles = covered(element -> element.purpose() == ElementPurpose.ARTICLE
                && (content.blocks() == 0 || (element.to() > content.from() && element.from() < content.to())));
        for (int i = 0; i < blocks.size(); i++) {
            TextBlock block = blocks.get(i);
            boolean marked = landmarks.get(i) || named.get(i) || edges.get(i);
            boolean heading = block.kind() == BlockKind.BLOCK_KIND_TITLE && !landmarks.get(i);
            // The header and footer of an article are its own, apart from their links.
            boolean own = articles.get(i)
                    && !named.get(i)
                    && (!block.linked() || block.kind() == BlockKind.BLOCK_KIND_HEADING);
            if (!own
                    && ((marked && block.linked() && !heading)
                            || (furniture.get(i)
                                    && !content.contains(i)
                                    && !heading
                                    && block.kind() != BlockKind.BLOCK_KIND_PRICE))) {
                blocks.set(i, block.withPlacement(Placement.PLACEMENT_FURNITURE));
            } else if (content.blocks() > 0 && !content.contains(i) && !heading) {
                blocks.set(i, block.withPlacement(Placement.PLACEMENT_OUTLYING));
            }
        }
    }

    /** Names are disregarded if they would leave out most prose, as "cookie" would in a cookie policy. */
    private int[] findOwnProse() {
        IntPredicate unmarked = i -> isProse(i) && !landmarks.get(i);
        IntPredicate unnamed = i -> unmarked.test(i) && !named.get(i) && !edges.get(i);
        int unmarkedChars = last(totals(unmarked));
        IntPredicate own =
                2 * last(totals(unnamed)) >= unmarkedChars || unmarkedChars <= SMALL_CHARS ? unnamed : unmarked;
        BitSet main = covered(element -> element.purpose() == ElementPurpose.MAIN);
        int[] inMain = totals(i -> own.test(i) && main.get(i));
        int[] anywhere = totals(own);
        if (main.isEmpty() || 3 * last(inMain) < last(anywhere)) {
            return anywhere;
        }
        outsideMain.set(0, blocks.size());
        outsideMain.andNot(main);
        return inMain;
    }

    /** From the page's heading to the last paragraph of the kind that holds most of its prose. Empty without prose. */
    private ElementSpan contentSpan() {
        Multiset<Integer> byPath = HashMultiset.create();
        int[] own = IntStream.range(root.from(), root.to())
                .filter(i -> ownProse[i + 1] > ownProse[i])
                .toArray();
        Arrays.stream(own).forEach(i -> byPath.add(blocks.get(i).path(), length(i)));
        int most = byPath.entrySet().stream()
                .mapToInt(Multiset.Entry::getCount)
                .max()
                .orElse(0);
        int longest = Arrays.stream(own).map(this::length).max().orElse(0);
        int[] paragraphs = Arrays.stream(own)
                .filter(i -> length(i) >= Math.min(PARAGRAPH_CHARS, longest)
                        && 4 * byPath.count(blocks.get(i).path()) >= most)
                .toArray();
        if (paragraphs.length == 0) {
            return span(0, 0);
        }
        int from = paragraphs[0];
        for (int i = from - 1; i >= 0; i--) {
            TextBlock block = blocks.get(i);
            if (block.kind() == BlockKind.BLOCK_KIND_TITLE && !block.linked() && !landmarks.get(i)) {
                from = i;
                break;
            }
        }
        return span(from, paragraphs[paragraphs.length - 1] + 1);
    }

    private BitSet furnitureAround(ElementSpan content) {
        BitSet furniture = covered(element -> element.purpose() != ElementPurpose.NONE && isNamedFurniture(element));
        furniture.or(landmarks);
        furniture.or(outsideMain);
        // Where the largest element that begins at a block, and holds none of the content, ends.
        int[] ends = IntStream.rangeClosed(1, blocks.size()).toArray();
        for (ElementSpan element : elements) {
            if (content.blocks() > 0 && (element.to() <= content.from() || element.from() >= content.to())) {
                ends[element.from()] = Math.max(ends[element.from()], element.to());
            }
        }
        ElementSpan sequel = sequelOf(content);
        for (int from = 0; from < blocks.size(); from = ends[from]) {
            if (!content.contains(from)
                    && !(sequel.contains(from) && !hasCopyright(span(from, ends[from])))
                    && looksLikeFurniture(span(from, ends[from]), content)) {
                furniture.set(from, ends[from]);
            }
        }
        // What follows the page's footer is there for scripts to show.
        IntStream.range(content.to(), content.blocks() > 0 ? blocks.size() : 0)
                .filter(i -> (landmarks.get(i) || named.get(i)) && hasCopyright(span(i, i + 1)) && !root.contains(i))
                .findFirst()
                .ifPresent(footer -> furniture.set(footer, blocks.size()));
        return furniture;
    }

    /** What follows the running text in the element that also holds its heading, such as a list of attachments. */
    private ElementSpan sequelOf(ElementSpan content) {
        return elements.stream()
                .filter(element -> element.from() <= content.from() && element.to() >= content.to())
                .findFirst()
                .filter(element ->
                        content.blocks() > 0 && element.from() == content.from() && element.to() < blocks.size())
                .map(element -> span(content.to(), element.to()))
                .orElse(span(0, 0));
    }

    private boolean isNamedFurniture(ElementSpan element) {
        boolean beside = !root.contains(element.from()) && isMinor(element);
        return switch (element.purpose()) {
            case MARGIN, LIVE, ADVERT -> beside || in(chars, element) <= SMALL_CHARS;
            case EDGE, HIDDEN -> beside && isDocument();
            default -> false;
        };
    }

    private boolean looksLikeFurniture(ElementSpan part, ElementSpan content) {
        int size = in(chars, part);
        double linkShare = (double) in(linkChars, part) / size;
        if (isDocument() && !root.contains(part.from())) {
            return size - in(linkChars, part) < in(ownProse, root)
                    && (hasCopyright(part)
                            || (linkShare >= LINK_DENSE
                                    && in(ownProse, part) < size / 2
                                    && size < 3 * in(ownProse, root)));
        }
        boolean above =
                part.to() <= content.from() && blocks.get(content.from()).kind() == BlockKind.BLOCK_KIND_TITLE;
        return (above && linkShare >= MENU_DENSE && size <= PROSE_CHARS * Math.max(4, part.blocks()))
                || (part.from() > 0 && size <= SMALL_CHARS && hasCopyright(part));
    }

    private boolean hasCopyright(ElementSpan part) {
        return blocks.subList(Math.max(part.from(), part.to() - 3), part.to()).stream()
                .anyMatch(block -> block.text().contains("©"));
    }

    /** A notice about cookies can be longer than the page behind it. */
    private boolean isDialog(ElementSpan element) {
        return element.purpose() == ElementPurpose.DIALOG
                && (isMinor(element) || last(prose) - in(prose, element) >= PARAGRAPH_CHARS);
    }

    private boolean isDocument() {
        return in(ownProse, root) >= DOCUMENT_CHARS;
    }

    private BitSet minorElements(Set<ElementPurpose> purposes) {
        return covered(element -> purposes.contains(element.purpose()) && isMinor(element));
    }

    /** Wrappers of the whole page carry the names of furniture too, and an unclosed tag swallows what follows. */
    private boolean isMinor(ElementSpan element) {
        return in(chars, element) <= Math.max(SMALL_CHARS, last(chars) / 2) || 2 * in(prose, element) < last(prose);
    }

    private BitSet covered(Predicate<ElementSpan> wanted) {
        BitSet covered = new BitSet();
        elements.stream().filter(wanted).forEach(element -> covered.set(element.from(), element.to()));
        return covered;
    }

    private boolean isProse(int index) {
        return !blocks.get(index).linked() && length(index) >= PROSE_CHARS;
    }

    private int length(int index) {
        return blocks.get(index).text().length();
    }

    private int[] totals(IntPredicate counted) {
        int[] totals = new int[blocks.size() + 1];
        for (int i = 0; i < blocks.size(); i++) {
            totals[i + 1] = totals[i] + (counted.test(i) ? length(i) : 0);
        }
        return totals;
    }

    private static int in(int[] totals, ElementSpan element) {
        return totals[element.to()] - totals[element.from()];
    }

    private static int last(int[] totals) {
        return totals[totals.length - 1];
    }

    private static ElementSpan span(int from, int to) {
        return new ElementSpan(ElementPurpose.NONE, 0, false, from, to);
    }
}
