package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Streams;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.ChangeView;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import java.io.StringWriter;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The latest changes as an Atom feed (RFC 4287). All of its constructs are plain text. */
record AtomFeed(CrawlAdmin crawl) {
    private static final Pattern NOT_XML =
            Pattern.compile("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");

    void addTo(BlockingRouter routes) {
        routes.serve("/changes.atom", call -> {
            StringWriter text = new StringWriter();
            try {
                write(call, XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text));
            } catch (XMLStreamException e) {
                throw new IllegalStateException(e);
            }
            call.reply("application/atom+xml; charset=utf-8", text.toString().getBytes(UTF_8));
        });
    }

    private void write(ApiCall call, XMLStreamWriter xml) throws XMLStreamException {
        ChangeFeed.Filter filter = ApiRoutes.changeFilter(call, Optional.empty());
        Optional<String> site = filter.site();
        List<ChangeView> changes =
                call.within(crawl).changes().latest(filter, call.limit()).changes();
        Optional<String> collection = call.collection();
        String query = Stream.of(
                        site.map(host -> "site=" + URLEncoder.encode(host, UTF_8)),
                        collection.map(name -> "collection=" + name),
                        Optional.of("main=true").filter(unused -> filter.onlyMain()),
                        Optional.of("min_words=" + filter.minWords()).filter(unused -> filter.minWords() > 0))
                .flatMap(Optional::stream)
                .collect(Collectors.joining("&"));
        String self = call.root() + "changes.atom" + (query.isEmpty() ? "" : "?" + query);
        Instant updated = changes.stream()
                .map(ChangeView::time)
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeStartElement("feed");
        xml.writeDefaultNamespace("http://www.w3.org/2005/Atom");
        element(xml, "id", self);
        element(
                xml,
                "title",
                "Changes" + site.map(host -> " on " + host).orElse("")
                        + collection.map(name -> " in " + name).orElse(""));
        element(xml, "updated", Timestamps.text(updated));
        xml.writeStartElement("author");
        element(xml, "name", "Perennial");
        xml.writeEndElement();
        link(xml, "self", self);
        for (ChangeView change : changes) {
            entry(xml, change, call.root());
        }
        xml.writeEndDocument();
        xml.close();
    }

    private static void entry(XMLStreamWriter xml, ChangeView change, String root) throws XMLStreamException {
        String kind = JsonOutput.nameOf(change.kind());
        xml.writeStartElement("entry");
        element(xml, "id", "urn:uuid:" + UUID.nameUUIDFromBytes(change.id().getBytes(UTF_8)));
        element(xml, "title", "[" + kind + "] " + (change.title().isEmpty() ? change.url() : change.title()));
        element(xml, "updated", Timestamps.text(change.time()));
        link(xml, "alternate", change.url());
        link(
                xml,
                "related",
                root + "#/page?url=" + URLEncoder.encode(change.url(), UTF_8) + "&to="
                        + Timestamps.text(change.time()));
        xml.writeEmptyElement("category");
        xml.writeAttribute("term", kind);
        element(
                xml,
                "summary",
                Streams.concat(
                                Stream.ofNullable(change.reason()),
                                change.removed().stream().map(block -> "- " + block),
                                change.added().stream().map(block -> "+ " + block))
                        .collect(Collectors.joining("\n")));
        xml.writeEndElement();
    }

    private static void link(XMLStreamWriter xml, String relation, String target) throws XMLStreamException {
        xml.writeEmptyElement("link");
        xml.writeAttribute("rel", relation);
        xml.writeAttribute("href", target);
    }

    private static void element(XMLStreamWriter xml, String name, String text) throws XMLStreamException {
        xml.writeStartElement(name);
        xml.writeCharacters(NOT_XML.matcher(text).replaceAll("\uFFFD"));
        xml.writeEndElement();
    }
}
