package dev.perennial.internal.content.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.RowNames;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.Zone;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/**
 * Reads RSS 0.9 to 2.0 and Atom (RFC 4287). The feed's own dates are left out of its text, as they change at every
 * fetch.
 */
public final class FeedReader {
    private static final int TITLE_PATH = 1;
    private static final int SUMMARY_PATH = 2;
    private static final Pattern TAG = Pattern.compile("<[a-zA-Z/!][^<>]*+>");

    private FeedReader() {}

    public static void read(DocumentSource source, DocumentBuilder document) {
        Element root = XmlText.parse(source, document).firstElementChild();
        if (root == null) {
            return;
        }
        Element channel = root.children().stream()
                .filter(child -> child.nameIs("channel"))
                .findFirst()
                .orElse(root);
        document.add(TextBlock.title(
                document.setTitle(plain(XmlText.childText(channel, XmlText.prefix(channel) + "title")))));
        WebUrl base = base(root, source.url());
        // RSS 1.0 has its items beside the channel.
        for (Element parent : new LinkedHashSet<>(List.of(channel, root))) {
            for (Element child : parent.children()) {
                String name = XmlText.localName(child);
                if (name.equals("item") || name.equals("entry")) {
                    entry(child, base(child, base), document);
                }
            }
        }
    }

    private static void entry(Element entry, WebUrl base, DocumentBuilder document) {
        String own = XmlText.prefix(entry);
        String date =
                XmlText.childText(entry, own + "updated", "atom:updated", "pubdate", "dc:date", own + "published");
        String link = link(entry);
        Hint hint = Hint.newBuilder().setModifiedMs(FeedDates.epochMs(date)).build();
        document.links().add(link, PageRole.PAGE_ROLE_PAGE, hint);
        document.links().resolve(base, UTF_8);

        String title = plain(XmlText.childText(entry, own + "title"));
        String summary = XmlText.childText(entry, own + "content", "content:encoded", own + "summary", "description");
        document.add(TextBlock.of(
                        title.isEmpty() ? TextBuffer.normalize(link) : title, TITLE_PATH, BlockKind.BLOCK_KIND_RECORD)
                .withRow(RowNames.of(link))
                .withZone(Zone.ZONE_WATCHED));
        document.add(TextBlock.of(plain(summary), SUMMARY_PATH, BlockKind.BLOCK_KIND_PARAGRAPH)
                .withRow(RowNames.of(link))
                .withZone(Zone.ZONE_ARTICLE));
    }

    private static String link(Element entry) {
        String permalink = "";
        for (Element child : entry.children()) {
            String rel = child.attr("rel");
            if (XmlText.localName(child).equals("link") && (rel.isEmpty() || rel.equals("alternate"))) {
                String link = child.hasAttr("href") ? child.attr("href") : child.wholeText();
                if (!link.isBlank()) {
                    return link.strip();
                }
            } else if (child.nameIs("guid") && !child.attr("isPermaLink").equalsIgnoreCase("false")) {
                permalink = child.wholeText().strip();
            }
        }
        return permalink.startsWith("http") ? permalink : "";
    }

    private static WebUrl base(Element element, WebUrl outer) {
        String base = element.attr("xml:base");
        return base.isEmpty() || base.length() > LinkCollector.MAX_URL_CHARS
                ? outer
                : outer.resolve(base).orElse(outer);
    }

    /** Feeds carry HTML as text. Only its words are wanted, which needs no second tree. */
    private static String plain(String html) {
        return TextBuffer.normalize(Parser.unescapeEntities(TAG.matcher(html).replaceAll(" "), false));
    }
}
