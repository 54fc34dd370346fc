package dev.perennial.internal.content.article;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/**
 * A page's own content: one element, less some of those within it.
 *
 * <p>The root is the element with the most running text and the least else. Furniture counts for nothing to the elements
 * around it, and makes those within it less likely, so a misleading name on a wrapper costs all candidates alike. A page
 * with little running text is a list, a form or the like, and loses only what belongs to its site.
 */
public record MainContent(Element root, Set<Element> leftOut) {
    private static final double IN_SITE_FURNITURE = 0.15;
    private static final double IN_TRIMMING = 0.5;
    private static final double IN_MARKED_CONTENT = 1.5;
    private static final double COST_OF_LINKS = 0.7;
    private static final double COST_OF_FRAGMENTS = 0.1;
    /** A child with this share of the running text is the content, unless the rest continues it. */
    private static final double DOMINANT_SHARE = 0.7;

    private static final int MIN_ARTICLE_PROSE = 200;
    private static final int MAX_FRAGMENT = 100;
    private static final int LONG_PROSE = 1_500;

    static MainContent whole(Element root) {
        return new MainContent(root, Set.of());
    }

    static MainContent of(Document page, PageMetadata metadata) {
        List<Box> boxes = PageBoxes.of(page.body(), metadata.title());
        Box body = boxes.get(0);
        Box best = narrow(mostProse(boxes));
        Optional<Box> headline = boxes.stream().filter(box -> box.isHeadline).findFirst();
        Set<Element> leftOut = Sets.newIdentityHashSet();
        if (isArticle(best, boxes, metadata)) {
            leaveOutFurniture(boxes, best, leftOut, metadata.isArticle());
            headline.ifPresent(box -> leftOut.add(box.element));
            if (metadata.isArticle()) {
                leaveOutEdges(boxes, best, leftOut);
            }
            return new MainContent(best.element, leftOut);
        }
        Box root = boxes.stream()
                .filter(box -> isMain(box) && box.kept > 0)
                .findFirst()
                .orElse(body);
        int left = root.text;
        for (int i = root.index + 1; i < root.end; i++) {
            Box box = boxes.get(i);
            boolean holdsContent = box.contains(best) && best.prose >= MIN_ARTICLE_PROSE;
            if (!holdsContent && (box.furniture == Furniture.SITE || isSiteHeader(box, root, headline))) {
                leftOut.add(box.element);
                left -= box.text;
                i = box.end - 1;
            }
        }
        return left > 0 ? new MainContent(root.element, leftOut) : whole(body.element);
    }

    boolean shows(Element element) {
        return element.equals(root) || !(leftOut.contains(element) || Tags.hasNoText(element));
    }

    private static Box mostProse(List<Box> boxes) {
        double[] likelihood = new double[boxes.size()];
        boolean[] marked = new boolean[boxes.size()];
        Box best = boxes.get(0);
        double bestScore = 0;
        for (Box box : boxes) {
            Box parent = box.parent;
            likelihood[box.index] = Math.min(
                    parent == null ? 1 : likelihood[parent.index],
                    switch (box.furniture) {
                        case NONE -> 1;
                        case TRIMMING -> IN_TRIMMING;
                        case SITE -> IN_SITE_FURNITURE;
                    });
            marked[box.index] =
                    (parent != null && marked[parent.index]) || isMain(box) || Furniture.isArticleBody(box.element);
            if (Furniture.isArticleBody(box.element)) {
                likelihood[box.index] = 1;
            }
            int fragments = box.kept - box.prose - box.linked;
            double score = (box.prose
                            - COST_OF_LINKS * Math.max(0, box.linked - box.prose / 5)
                            - COST_OF_FRAGMENTS * fragments)
                    * likelihood[box.index]
                    * (marked[box.index] ? IN_MARKED_CONTENT : 1);
            if (score > bestScore) {
                best = box;
                bestScore = score;
            }
        }
        // A paragraph or a list is part of a text, whose other parts may be short or full of links.
        while (isPartOfText(best) && best.parent != null && best.furniture == Furniture.NONE) {
            best = best.parent;
        }
        return best;
    }

    private static Box narrow(Box outer) {
        Box box = outer;
        while (true) {
            Optional<Box> largest = box.children.stream()
                    .filter(child -> child.furniture == Furniture.NONE)
                    .max(Comparator.comparingInt(child -> child.prose));
            if (largest.isEmpty()
                    || largest.get().prose <= DOMINANT_SHARE * box.prose
                    || isPartOfText(largest.get())
                    || continuesBeside(largest.get(), box)) {
                return box;
            }
            box = largest.get();
        }
    }

    private static boolean continuesBeside(Box part, Box whole) {
        String shape = part.shape();
        return whole.children.stream()
                .anyMatch(other -> !other.equals(part)
                        && other.furniture == Furniture.NONE
                        && other.prose > 0
                        && (other.element.nameIs("p")
                                || other.literal
                                || (!shape.equals("div.") && other.shape().equals(shape))));
    }

    private static boolean isPartOfText(Box box) {
        return box.literal
                || switch (box.element.normalName()) {
                    case "p", "ul", "ol", "li", "dl", "dd", "blockquote" -> true;
                    default -> false;
                };
    }

    private static boolean isMain(Box box) {
        return Tags.isMain(box.element);
    }

    private static boolean isArticle(Box best, List<Box> boxes, PageMetadata metadata) {
        if (best.prose >= LONG_PROSE) {
            return true;
        }
        if (metadata.isArticle()) {
            return best.prose >= MIN_ARTICLE_PROSE / 2;
        }
        // Without a sign that it is an article, a short text must be most of what its page says.
        Box region = boxes.stream().filter(MainContent::isMain).findFirst().orElse(boxes.get(0));
        int content = region.text;
        for (int i = region.index + 1; i < region.end; i++) {
            Box box = boxes.get(i);
            if (box.furniture == Furniture.SITE && !box.contains(best)) {
                content -= box.text;
                i = box.end - 1;
            }
        }
        return !metadata.isProduct() && best.prose >= MIN_ARTICLE_PROSE && 2 * best.kept > content;
    }

    private static boolean isSiteHeader(Box box, Box root, Optional<Box> headline) {
        return !isMain(root)
                && (box.element.nameIs("header") || box.element.id().equals("header") || box.element.hasClass("header"))
                && 2 * box.linked >= box.kept
                && headline.filter(box::contains).isEmpty();
    }

    private static void leaveOutFurniture(List<Box> boxes, Box root, Set<Element> leftOut, boolean article) {
        for (int i = root.index + 1; i < root.end; i++) {
            Box box = boxes.get(i);
            if (isNamedFurniture(box, article) || (article && isLinkList(box))) {
                leftOut.add(box.element);
                i = box.end - 1;
            }
        }
    }

    /** Before an article's first sentence stand its date and the like, and after its last the headings of what was left out. */
    private static void leaveOutEdges(List<Box> boxes, Box root, Set<Element> leftOut) {
        for (boolean leading : List.of(true, false)) {
            Box box = root;
            while (box != null && !isPartOfText(box) && box.element.ownText().isEmpty()) {
                Box inner = null;
                for (Box child : leading ? box.children : Lists.reverse(box.children)) {
                    if (child.kept == 0 || leftOut.contains(child.element)) {
                        continue;
                    }
                    if (child.prose > 0 || !isFragment(child, boxes, leading)) {
                        inner = child;
                        break;
                    }
                    leftOut.add(child.element);
                }
                box = inner;
            }
        }
    }

    private static boolean isFragment(Box box, List<Box> boxes, boolean leading) {
        boolean heading = Tags.headingLevel(box.element) > 0;
        return box.kept < MAX_FRAGMENT
                && Tags.isBlock(box.element)
                && !(leading && heading && !box.element.nameIs("h1"))
                && boxes.subList(box.index, box.end).stream().noneMatch(inner -> inner.kept > 0 && isPartOfText(inner));
    }

    private static boolean isNamedFurniture(Box box, boolean article) {
        if (box.furniture != Furniture.TRIMMING) {
            return box.furniture == Furniture.SITE;
        }
        boolean inSentence = !Tags.isBlock(box.element)
                && box.parent != null
                && box.parent.element.nameIs("p")
                && box.parent.prose > 0;
        boolean sectionHeading = box.hasHeading && box.linked == 0 && box.prose == 0 && box.end - box.index < 4;
        return !inSentence && !sectionHeading && (article || box.prose == 0 || box.element.nameIs("form"));
    }

    private static boolean isLinkList(Box box) {
        return !box.literal
                && Tags.isBlock(box.element)
                && !box.element.nameIs("li")
                && box.prose == 0
                && box.linked > 0.6 * box.kept;
    }
}
