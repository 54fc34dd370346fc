package dev.perennial.internal.content.watch;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.perennial.internal.content.document.DocumentBuilder;
import java.util.List;
import org.jsoup.nodes.Element;

/** The elements and attributes of one tree that the operator's selectors match. */
public final class SelectedParts {
    private static final String WHOLE = "";

    // Elements are equal only to themselves.
    private final SetMultimap<Element, String> watched = HashMultimap.create();
    private final SetMultimap<Element, String> ignored = HashMultimap.create();

    /** Tells the document which of the watching selectors match. */
    public SelectedParts(Element tree, List<PartSelector> watch, List<PartSelector> ignore, DocumentBuilder document) {
        for (PartSelector selector : watch) {
            if (add(watched, selector, tree)) {
                document.addWatchedBy(selector.text());
            }
        }
        ignore.forEach(selector -> add(ignored, selector, tree));
    }

    /** Whether only what is watched counts. */
    public boolean isWatching() {
        return !watched.isEmpty();
    }

    public boolean watches(Element element) {
        return watches(element, WHOLE);
    }

    public boolean watches(Element element, String attribute) {
        return isWatching() && watched.containsEntry(element, attribute);
    }

    public boolean ignores(Element element) {
        return ignores(element, WHOLE);
    }

    public boolean ignores(Element element, String attribute) {
        return !ignored.isEmpty() && ignored.containsEntry(element, attribute);
    }

    private static boolean add(SetMultimap<Element, String> parts, PartSelector selector, Element tree) {
        boolean matches = false;
        for (PartSelector branch : selector.branches()) {
            for (Element element : branch.elementsIn(tree)) {
                parts.put(element, branch.attribute());
                matches = true;
            }
        }
        return matches;
    }
}
