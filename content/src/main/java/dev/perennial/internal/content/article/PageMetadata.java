package dev.perennial.internal.content.article;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perennial.internal.content.document.TextBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.parser.Parser;
import org.jsoup.select.NodeFilter;

/** What a page declares about itself, in JSON-LD, Open Graph, Dublin Core, microdata or microformats. Nothing is guessed. */
final class PageMetadata {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_JSON_CHARS = 1 << 18;
    private static final int MAX_CHARS = 500;
    private static final int MAX_AUTHOR_CHARS = 200;
    private static final int MAX_HEADINGS = 20;
    private static final int MAX_AUTHORS = 10;
    private static final int MAX_SHORT_NODES = 40;
    private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,8}){0,3}");
    private static final Pattern ARTICLE_TYPE = Pattern.compile("Article|Posting|Report");

    /** The first value under each name. */
    private final Map<String, String> declared = new HashMap<>();

    private final List<String> headings = new ArrayList<>();

    PageMetadata(Document page) {
        page.filter((node, depth) -> read(node));
    }

    /** The page's heading if its title repeats that, since titles tend to name the site as well. */
    String title() {
        List<String> titles =
                values("ld:headline", "og:title", "twitter:title", "<title>").toList();
        return headings.stream()
                .filter(heading -> !heading.equals(declared.get("og:site_name")))
                .filter(heading -> titles.stream()
                        .anyMatch(title -> title.contains(heading)
                                && (title.startsWith(heading) || 2 * heading.length() > title.length())))
                .findFirst()
                .or(() -> Stream.concat(titles.stream(), headings.stream()).findFirst())
                .orElse("");
    }

    /** A tag of BCP 47. */
    Optional<String> language(List<String> contentLanguage) {
        return Stream.concat(
                        values("<lang>", "content-language", "ld:language", "dc.language", "og:locale"),
                        contentLanguage.stream())
                .map(tag -> tag.strip().replace('_', '-'))
                .filter(tag -> LANGUAGE.matcher(tag).matches())
                .findFirst()
                .map(tag -> Locale.forLanguageTag(tag).toLanguageTag());
    }

    Optional<String> author() {
        return values(
                        "ld:author",
                        "author",
                        "article:author",
                        "dc.creator",
                        "dcterms.creator",
                        "citation_author",
                        "<author>",
                        "<byline>")
                .filter(name -> name.length() <= MAX_AUTHOR_CHARS && !name.startsWith("http"))
                .map(name -> name.replaceFirst("^(?i)by:? ", ""))
                .findFirst();
    }

    Optional<String> published() {
        return date(
                "ld:published",
                "article:published_time",
                "datepublished",
                "dcterms.issued",
                "dc.date.issued",
                "dcterms.created",
                "dc.date",
                "citation_publication_date",
                "date",
                "pubdate",
                "<published>",
                "<time>");
    }

    Optional<String> modified() {
        return date(
                "ld:modified",
                "article:modified_time",
                "og:updated_time",
                "datemodified",
                "dcterms.modified",
                "last-modified",
                "<updated>");
    }

    boolean isArticle() {
        return !isProduct()
                && (declared.containsKey("<article>")
                        || declared.getOrDefault("og:type", "").equalsIgnoreCase("article")
                        || declared.containsKey("article:published_time"));
    }

    boolean isProduct() {
        return !declared.containsKey("<article>")
                && (declared.containsKey("<product>")
                        || declared.getOrDefault("og:type", "").contains("product"));
    }

    private Optional<String> date(String... names) {
        return values(names).map(DeclaredDates::iso).flatMap(Optional::stream).findFirst();
    }

    private Stream<String> values(String... names) {
        return Stream.of(names).flatMap(name -> Stream.ofNullable(declared.get(name)));
    }

    private void declare(String name, String value) {
        if (!value.isBlank()) {
            declared.computeIfAbsent(name, absent -> TextBuffer.normalize(value, MAX_CHARS));
        }
    }

    private NodeFilter.FilterResult read(Node node) {
        if (!(node instanceof Element element)) {
            return NodeFilter.FilterResult.CONTINUE;
        }
        switch (element.normalName()) {
            case "svg", "template" -> {
                return NodeFilter.FilterResult.SKIP_ENTIRELY;
            }
            case "html" -> declare("<lang>", element.hasAttr("lang") ? element.attr("lang") : element.attr("xml:lang"));
            case "title" -> declare("<title>", element.wholeOwnText());
            case "meta" ->
                Stream.of("name", "property", "itemprop", "http-equiv")
                        .forEach(key -> declare(element.attr(key).toLowerCase(Locale.ROOT), element.attr("content")));
            case "script" -> {
                if (element.attr("type").contains("ld+json")) {
                    readJsonLd(element.data());
                }
            }
            case "h1", "h2" -> {
                if (headings.size() < MAX_HEADINGS) {
                    String text = shortText(element);
                    if (!text.isEmpty()) {
                        headings.add(text);
                    }
                }
            }
            default -> readMarkedUp(element);
        }
        return NodeFilter.FilterResult.CONTINUE;
    }

    private void readMarkedUp(Element element) {
        if (element.attributesSize() == 0) {
            return;
        }
        declareType(element.attr("itemtype"));
        String property = element.attr("itemprop");
        String time = element.hasAttr("datetime") ? element.attr("datetime") : element.attr("content");
        if (property.contains("datePublished") || element.hasClass("published") || element.hasClass("dt-published")) {
            declare("<published>", time.isEmpty() ? shortText(element) : time);
        }
        if (property.contains("dateModified") || element.hasClass("updated") || element.hasClass("dt-updated")) {
            declare("<updated>", time.isEmpty() ? shortText(element) : time);
        } else if (element.nameIs("time") && isArticle()) {
            declare("<time>", time);
        }
        if (element.attr("rel").equals("author")
                || element.hasClass("p-author")
                || (property.contains("author") && !element.hasAttr("itemscope"))) {
            declare("<author>", shortText(element));
        } else if (property.contains("author") || element.hasClass("author") || element.hasClass("byline")) {
            declare("<byline>", shortText(element));
        }
    }

    /** Empty for a large element, which keeps nested ones from being read again and again. */
    private static String shortText(Element element) {
        return element.nodeStream().skip(MAX_SHORT_NODES).findAny().isPresent()
                ? ""
                : TextBuffer.normalize(element.text(), MAX_CHARS);
    }

    private void declareType(String type) {
        if (ARTICLE_TYPE.matcher(type).find()) {
            declare("<article>", type);
        } else if (type.contains("Product")) {
            declare("<product>", type);
        }
    }

    private void readJsonLd(String json) {
        if (json.length() > MAX_JSON_CHARS) {
            return;
        }
        Deque<JsonNode> pending = new ArrayDeque<>();
        try {
            pending.add(JSON.readTree(json.replace('\n', ' ')));
        } catch (JsonProcessingException malformed) {
            return;
        }
        List<JsonNode> things = new ArrayList<>();
        while (!pending.isEmpty()) {
            JsonNode next = pending.remove();
            if (next.isArray()) {
                next.forEach(pending::add);
            } else if (next.isObject()) {
                things.add(next);
                pending.addAll(List.of(next.path("@graph"), next.path("mainEntity")));
            }
        }
        Map<String, String> namesById = things.stream()
                .filter(thing -> thing.has("@id"))
                .collect(Collectors.toMap(
                        thing -> thing.path("@id").asText(),
                        thing -> thing.path("name").asText(),
                        (first, second) -> first));
        things.forEach(thing -> readThing(thing, id -> namesById.getOrDefault(id, "")));
    }

    private void readThing(JsonNode thing, Function<String, String> nameOfId) {
        String type = thing.path("@type").toString();
        declareType(type);
        if (!ARTICLE_TYPE.matcher(type).find() && !type.contains("Page") && !type.contains("Recipe")) {
            return;
        }
        declare("ld:headline", Parser.unescapeEntities(thing.path("headline").asText(""), false));
        declare("ld:language", thing.path("inLanguage").asText(""));
        declare("ld:published", thing.path("datePublished").asText(""));
        declare("ld:modified", thing.path("dateModified").asText(""));
        JsonNode authors = thing.path("author");
        declare(
                "ld:author",
                (authors.isArray() ? authors.valueStream() : Stream.of(authors))
                        .limit(MAX_AUTHORS)
                        .map(author -> author.isTextual()
                                ? author.asText()
                                : author.path("name")
                                        .asText(nameOfId.apply(
                                                author.path("@id").asText())))
                        .filter(name -> !name.isBlank())
                        .collect(Collectors.joining(", ")));
    }
}
