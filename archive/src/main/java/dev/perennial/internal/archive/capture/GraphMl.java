package dev.perennial.internal.archive.capture;

import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteTreeNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Function;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes a folded site tree as GraphML, for tools such as Gephi, yEd and NetworkX. */
public final class GraphMl {
    private record Attribute(String name, String type, Function<SiteTreeNode, Object> value) {}

    private static final List<Attribute> ATTRIBUTES = List.of(
            new Attribute("label", "string", GraphMl::label),
            new Attribute("url", "string", SiteTreeNode::getUrl),
            new Attribute("state", "string", node -> JsonOutput.nameOf(node.getState())),
            new Attribute("color", "string", GraphMl::color),
            new Attribute("incoherent", "boolean", SiteTreeNode::getIncoherent),
            new Attribute("pages", "int", SiteTreeNode::getPages),
            new Attribute("changes", "int", SiteTreeNode::getChanges),
            new Attribute("size", "int", node -> node.getUrl().isEmpty() ? node.getPages() : 1));

    private GraphMl() {}

    /** Leaves the stream open. */
    public static void write(List<SiteTreeNode> tree, OutputStream out) throws IOException {
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
            xml.writeStartDocument("UTF-8", "1.0");
            line(xml).writeStartElement("graphml");
            xml.writeDefaultNamespace("http://graphml.graphdrawing.org/xmlns");
            for (Attribute attribute : ATTRIBUTES) {
                line(xml).writeEmptyElement("key");
                xml.writeAttribute("id", attribute.name());
                xml.writeAttribute("for", "node");
                xml.writeAttribute("attr.name", attribute.name());
                xml.writeAttribute("attr.type", attribute.type());
            }
            line(xml).writeStartElement("graph");
            xml.writeAttribute("id", "site");
            xml.writeAttribute("edgedefault", "directed");
            for (int id = 0; id < tree.size(); id++) {
                node(xml, id, tree.get(id));
            }
            line(xml).writeEndDocument();
            xml.flush();
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static void node(XMLStreamWriter xml, int id, SiteTreeNode node) throws XMLStreamException {
        line(xml).writeStartElement("node");
        xml.writeAttribute("id", "n" + id);
        for (Attribute attribute : ATTRIBUTES) {
            xml.writeStartElement("data");
            xml.writeAttribute("key", attribute.name());
            xml.writeCharacters(attribute.value().apply(node).toString());
            xml.writeEndElement();
        }
        xml.writeEndElement();
        if (id > 0) {
            line(xml).writeEmptyElement("edge");
            xml.writeAttribute("source", "n" + node.getParent());
            xml.writeAttribute("target", "n" + id);
        }
    }

    private static XMLStreamWriter line(XMLStreamWriter xml) throws XMLStreamException {
        xml.writeCharacters("\n");
        return xml;
    }

    private static String label(SiteTreeNode node) {
        return WebUrl.parse(node.getUrl()).map(WebUrl::pathAndQuery).orElse(node.getPages() + " unchanged");
    }

    private static String color(SiteTreeNode node) {
        return switch (node.getState()) {
            case STATE_UNCHANGED, UNRECOGNIZED -> "#2e9e5b";
            case STATE_NEW -> "#3b82c4";
            case STATE_CHANGED -> "#f2c230";
            case STATE_LINKS_CHANGED -> "#d23b30";
            case STATE_MISSING -> "#000000";
        };
    }
}
