package dev.perennial.internal.admin.preview;

import com.google.protobuf.ByteString;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.charset.DocumentCharsets;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.url.WebUrl;
import java.nio.charset.Charset;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jsoup.parser.Tag;

/**
 * An archived page as the parser sees it, with its elements numbered in document order. A browser shows a copy that has
 * lost elements and may be nested otherwise, so it names an element by number and never matches a selector itself.
 */
public final class NumberedPage {
    public static final String NUMBER_ATTRIBUTE = "data-perennial-element";
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*[\"']?([^\\s\"';,]+)");

    private final Document tree;
    private final List<Element> elements;
    private final IdentityHashMap<Element, Integer> numbers = new IdentityHashMap<>();

    private NumberedPage(Document tree) {
        this.tree = tree;
        elements = tree.getAllElements().asList();
        elements.forEach(element -> numbers.put(element, numbers.size()));
    }

    /** One page is held at a time, in what may be the crawl's own heap. */
    public static synchronized <T> T read(
            VersionQueries.Version version, HttpResponse response, Function<NumberedPage, T> reader) {
        if (!isHtml(response)) {
            throw new InputException(version.url() + " is not HTML, so selectors do not apply to it");
        }
        Parser parser = Parser.htmlParser();
        if (response.mediaType().equals("application/xhtml+xml")) {
            parser.tagSet().onNewTag(tag -> tag.set(Tag.SelfClose));
        }
        ByteString body = response.decoded().bytes();
        Matcher label = CHARSET.matcher(response.contentType());
        Charset charset =
                DocumentCharsets.detect(body, label.find() ? label.group(1) : "", DocumentCharsets.Syntax.HTML);
        DocumentSource source = new DocumentSource(
                WebUrl.parse(version.url()).orElseThrow(), DocumentCharsets.withoutByteOrderMark(body), charset);
        return reader.apply(new NumberedPage(new BoundedMarkupParser(source, parser).parseAll()));
    }

    static boolean isHtml(HttpResponse response) {
        return response.mediaType().equals("text/html") || response.mediaType().equals("application/xhtml+xml");
    }

    /** A copy in which each element has its number as {@link #NUMBER_ATTRIBUTE}. */
    public Document labelledCopy() {
        Document copy = tree.clone();
        int number = 0;
        for (Element element : copy.getAllElements()) {
            element.attr(NUMBER_ATTRIBUTE, String.valueOf(number++));
        }
        return copy;
    }

    /** The best first. */
    public List<SelectorFinder.Suggestion> selectorsFor(int number) {
        if (number < 1 || number >= elements.size()) {
            throw new InputException("this version of the page has no element " + number);
        }
        return new SelectorFinder(tree).suggest(elements.get(number));
    }

    List<Integer> matches(PartSelector selector) {
        return selector.elementsIn(tree).stream()
                .map(element -> Objects.requireNonNull(numbers.get(element)))
                .toList();
    }
}
