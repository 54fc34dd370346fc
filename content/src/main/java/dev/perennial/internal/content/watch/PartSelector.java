package dev.perennial.internal.content.watch;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Strings;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.JsonPathException;
import com.jayway.jsonpath.Option;
import com.jayway.jsonpath.spi.json.JacksonJsonNodeJsonProvider;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.select.Evaluator;
import org.jsoup.select.Selector;

/** Names parts of a document: CSS for HTML, XPath for HTML and XML, and JSONPath for JSON. */
public sealed interface PartSelector {
    /** As it was given. */
    String text();

    default List<Element> elementsIn(Element tree) {
        return List.of();
    }

    /** The sides of an XPath union, each of which may end in an attribute of its own. */
    default List<PartSelector> branches() {
        return List.of(this);
    }

    /** The attribute of those elements that is meant. Empty if the elements are meant whole. */
    default String attribute() {
        return "";
    }

    /** The values that it matches, each as a path such as {@code $['items'][0]}. */
    default List<String> pathsIn(JsonNode tree) {
        return List.of();
    }

    /** The first character tells the language. The prefixes that other monitors use are accepted too. */
    static PartSelector parse(String text) {
        String bare = text.strip().replaceFirst("^(xpath1?|json):", "");
        if (text.strip().startsWith("json:") || bare.startsWith("$")) {
            return Json.parse(text, bare);
        }
        return text.strip().matches("(?s)(xpath1?:|/|\\(|\\./).*") ? Union.parse(text, bare) : Css.parse(text);
    }

    private static InputException refusal(String text, String expected, RuntimeException cause) {
        return new InputException("'" + PrintableText.of(text) + "' is not " + expected, cause);
    }

    record Css(String text, Evaluator evaluator) implements PartSelector {
        private static Css parse(String text) {
            try {
                return new Css(text, Selector.evaluatorOf(text));
            } catch (Selector.SelectorParseException | IllegalArgumentException e) {
                throw refusal(text, "a CSS selector such as main, #price or div.advert", e);
            }
        }

        @Override
        public List<Element> elementsIn(Element tree) {
            return tree.select(evaluator);
        }

        /** Page states hold a hash of this. */
        @Override
        public String toString() {
            return evaluator.toString();
        }
    }

    record Union(String text, List<PartSelector> branches) implements PartSelector {
        private static PartSelector parse(String text, String expression) {
            List<PartSelector> branches = new ArrayList<>();
            int start = 0;
            int depth = 0;
            char quote = 0;
            for (int i = 0; i < expression.length(); i++) {
                char c = expression.charAt(i);
                if (quote != 0) {
                    quote = c == quote ? 0 : quote;
                } else if (c == '"' || c == '\'') {
                    quote = c;
                } else if (c == '|' && depth == 0) {
                    branches.add(
                            XPath.parse(text, expression.substring(start, i).strip()));
                    start = i + 1;
                } else {
                    depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
                }
            }
            branches.add(XPath.parse(text, expression.substring(start).strip()));
            return branches.size() == 1 ? branches.get(0) : new Union(text, List.copyOf(branches));
        }

        @Override
        public List<Element> elementsIn(Element tree) {
            return branches.stream()
                    .flatMap(branch -> branch.elementsIn(tree).stream())
                    .toList();
        }

        @Override
        public String toString() {
            return text;
        }
    }

    record XPath(String text, String elements, String attribute) implements PartSelector {
        private static final Pattern LAST_STEP = Pattern.compile("/(?:@([\\w:.-]+)|text\\(\\))(?:\\)?\\[\\d+])?$");

        private static XPath parse(String text, String expression) {
            Matcher last = LAST_STEP.matcher(expression);
            XPath path = last.find()
                    ? new XPath(text, "(" + expression + ")/..", Strings.nullToEmpty(last.group(1)))
                    : new XPath(text, expression, "");
            try {
                Document.createShell("").selectXpath(path.elements());
                return path;
            } catch (RuntimeException e) {
                throw refusal(text, "an XPath 1.0 expression for elements, such as //div[@id='price']", e);
            }
        }

        @Override
        public List<Element> elementsIn(Element tree) {
            try {
                return tree.selectXpath(elements);
            } catch (Selector.SelectorParseException | org.w3c.dom.DOMException unusable) {
                // A predicate can fail on one page and not on another.
                return List.of();
            }
        }

        @Override
        public String toString() {
            return text;
        }
    }

    record Json(String text, JsonPath path) implements PartSelector {
        private static final Configuration PATHS = Configuration.builder()
                .jsonProvider(new JacksonJsonNodeJsonProvider())
                .mappingProvider(new JacksonMappingProvider())
                .options(Option.AS_PATH_LIST)
                .build();

        private static Json parse(String text, String expression) {
            try {
                JsonPath path = JsonPath.compile(expression);
                if (path.getPath().endsWith(")")) {
                    throw new JsonPathException("a function gives no part of the document");
                }
                return new Json(text, path);
            } catch (RuntimeException e) {
                throw refusal(text, "a JSONPath expression for values, such as $.items[*].price", e);
            }
        }

        @Override
        public List<String> pathsIn(JsonNode tree) {
            try {
                JsonNode found = path.read(tree, PATHS);
                return found.valueStream().map(JsonNode::asText).toList();
            } catch (JsonPathException absent) {
                return List.of();
            }
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
