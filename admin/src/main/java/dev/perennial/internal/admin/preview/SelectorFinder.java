package dev.perennial.internal.admin.preview;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.select.Elements;

/** Finds selectors for an element that are likely to outlast edits of its page: names first, positions last. */
public final class SelectorFinder {
    private static final int MAX_CLASSES = 6;
    private static final int MAX_ANCESTORS = 30;
    private static final int MAX_SUGGESTIONS = 4;
    private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z][\\w-]{0,60}");
    private static final Pattern PLAIN_TAG = Pattern.compile("[a-z][a-z0-9-]{0,60}");
    /** Counters, the hashes of build tools, and passing states. */
    private static final Pattern UNSTABLE =
            Pattern.compile("\\d{3}|\\d[A-Za-z]|[a-z]\\d+[A-Z]|^(css|sc|jsx|svelte|is|has)-"
                    + "|(^|[-_])(active|selected|current|open|hover|focus|loaded|odd|even|first|last)$"
                    + "|_\\d+_|__(?=[\\w-]{5}$)[a-z_-]*[A-Z\\d]");
    /** Classes of layout and colour, such as col-md-8 or mt-4, which say nothing of the content. */
    private static final Pattern STYLING =
            Pattern.compile("-\\d+$|^(col|[mp][trblxyse]?|d|w|h|bg|text|font|flex|grid|align"
                    + "|justify|items|float|pull)-|^(row|col|flex|grid|block|relative|absolute|clearfix)$");

    private static final List<String> NAMING_ATTRIBUTES = List.of("itemprop", "data-testid", "role");
    private static final Set<String> LANDMARKS =
            Set.of("html", "body", "main", "article", "header", "footer", "nav", "aside", "h1");

    /** One that goes by position counts siblings, so it breaks when one is added before. */
    public record Suggestion(String selector, int matches, boolean byPosition) {}

    private final Document tree;
    private final Map<String, Elements> matched = new HashMap<>();

    SelectorFinder(Document tree) {
        this.tree = tree;
    }

    /** The first matches this element alone. The others may match more that are like it. */
    List<Suggestion> suggest(Element element) {
        Optional<Element> anchor = element.parents().stream()
                .limit(MAX_ANCESTORS)
                .filter(parent -> uniqueName(parent).isPresent())
                .findFirst();
        String within = anchor.flatMap(this::uniqueName).map(name -> name + " ").orElse("");
        List<String> alike = Stream.of(
                        namesOf(element).stream(),
                        namesOf(element).stream().map(name -> within + name),
                        Stream.of(within + tagOf(element)))
                .flatMap(selectors -> selectors)
                .toList();
        String alone = alike.stream()
                .filter(selector -> matchesOnly(selector, element))
                .findFirst()
                .orElseGet(() -> pathTo(element));
        return Stream.concat(
                        Stream.of(alone),
                        alike.stream()
                                .filter(selector -> select(selector).size() > 1)
                                .sorted(Comparator.comparingInt(
                                        selector -> select(selector).size())))
                .distinct()
                .limit(MAX_SUGGESTIONS)
                .map(selector -> new Suggestion(selector, select(selector).size(), selector.contains(":nth-")))
                .toList();
    }

    /** Child by child from the nearest ancestor that has a name of its own. */
    private String pathTo(Element element) {
        List<String> steps = new ArrayList<>();
        for (Element at = element; at != null && !(at instanceof Document); at = at.parent()) {
            Optional<String> name = steps.size() < MAX_ANCESTORS ? uniqueName(at) : Optional.empty();
            steps.add(0, name.orElse(stepTo(at)));
            if (name.isPresent()) {
                break;
            }
        }
        return String.join(" > ", steps);
    }

    private static String stepTo(Element element) {
        Elements siblings = element.siblingElements();
        String tag = tagOf(element);
        long before = element.previousElementSiblings().stream()
                .filter(sibling -> sibling.nameIs(element.normalName()))
                .count();
        return Stream.concat(namesOf(element).stream(), Stream.of(tag))
                .filter(step -> !siblings.is(step))
                .findFirst()
                .orElse(
                        tag.equals("*")
                                ? "*:nth-child(" + (element.elementSiblingIndex() + 1) + ")"
                                : tag + ":nth-of-type(" + (before + 1) + ")");
    }

    private Optional<String> uniqueName(Element element) {
        return namesOf(element).stream()
                .filter(name -> matchesOnly(name, element))
                .findFirst();
    }

    private static List<String> namesOf(Element element) {
        List<String> names = new ArrayList<>();
        String tag = tagOf(element);
        if (isStable(element.id())) {
            names.add("#" + element.id());
        }
        if (LANDMARKS.contains(tag)) {
            names.add(tag);
        }
        NAMING_ATTRIBUTES.stream()
                .filter(attribute -> isStable(element.attr(attribute)))
                .forEach(attribute -> names.add(tag + "[" + attribute + "=" + element.attr(attribute) + "]"));
        element.classNames().stream()
                .filter(name -> isStable(name) && !STYLING.matcher(name).find())
                .limit(MAX_CLASSES)
                .forEach(name -> names.add(tag + "." + name));
        return names;
    }

    private static boolean isStable(String name) {
        return PLAIN_NAME.matcher(name).matches() && !UNSTABLE.matcher(name).find();
    }

    private static String tagOf(Element element) {
        return PLAIN_TAG.matcher(element.normalName()).matches() ? element.normalName() : "*";
    }

    private boolean matchesOnly(String selector, Element element) {
        return select(selector).size() == 1 && select(selector).contains(element);
    }

    private Elements select(String selector) {
        return matched.computeIfAbsent(selector, tree::select);
    }
}
