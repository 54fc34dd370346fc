package dev.perennial.internal.content.article;

import java.util.ArrayList;
import java.util.List;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/** An element and the measures of its text, in letters. {@link PageBoxes} takes them. */
final class Box {
    final Element element;
    final @Nullable Box parent;
    final List<Box> children = new ArrayList<>();
    /** The boxes within this one are those from this index up to {@link #end}. */
    final int index;

    int end;
    Furniture furniture = Furniture.NONE;
    /** It is, or lies in, code or a table of data, where short lines and names such as "date" say nothing. */
    boolean literal;

    /** All text within, that of furniture too. */
    int text;

    /** The text within that no furniture inside holds, and the parts of it that are links and running text. */
    int kept;

    int linked;
    int prose;
    /** Whether the kept text begins with a link to another page. */
    boolean opensWithLink;

    boolean hasHeading;

    /** It is a heading that repeats the title. */
    boolean isHeadline;

    /** It is, or holds, the page's headline or an element that is marked as the content. */
    boolean holdsSubject;

    Box(Element element, @Nullable Box parent, int index) {
        this.element = element;
        this.parent = parent;
        this.index = index;
    }

    boolean contains(Box other) {
        return index <= other.index && other.index < end;
    }

    /** Boxes that one template made have the same shape. */
    String shape() {
        String names = element.className();
        int space = names.indexOf(' ');
        return element.normalName() + "." + (space < 0 ? names : names.substring(0, space)).replaceAll("\\d+", "");
    }
}
