package dev.perennial.internal.content.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.RowNames;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Zone;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Reads JSON as one block for each value, such as {@code items[A12].price: 12}, with the keys of each object sorted.
 * What is not JSON is read as plain text.
 */
public final class JsonText {
    private static final int MAX_LABEL_CHARS = 200;
    private static final int MAX_ID_CHARS = 60;
    private static final int MAX_PLAIN_SCALE = 30;
    private static final ObjectReader JSON = JsonMapper.builder(JsonFactory.builder()
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(DocumentBuilder.MAX_TEXT_CHARS)
                            .maxDocumentLength(DocumentSource.MAX_CHARS)
                            .maxTokenCount(4L * DocumentBuilder.MAX_BLOCKS)
                            .maxNestingDepth(256)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build()
            .readerFor(JsonNode.class);

    /** @param address as JSONPath writes it; empty if no selector matches */
    private record Place(int path, String label, String address, int row, boolean watched) {}

    private final DocumentBuilder document;
    private final Set<String> watched = new HashSet<>();
    private final Set<String> ignored = new HashSet<>();

    private JsonText(DocumentBuilder document) {
        this.document = document;
    }

    public static void read(
            DocumentSource source, List<PartSelector> watch, List<PartSelector> ignore, DocumentBuilder document) {
        List<JsonNode> values;
        try (JsonParser parser = JSON.createParser(source.reader());
                MappingIterator<JsonNode> trees = JSON.readValues(parser)) {
            values = trees.readAll();
        } catch (StreamConstraintsException tooLarge) {
            document.markTruncated();
            PlainText.read(source, document);
            return;
        } catch (IOException notJson) {
            PlainText.read(source, document);
            return;
        }
        JsonNode tree = values.size() == 1
                ? values.get(0)
                : JSON.getConfig().getNodeFactory().arrayNode().addAll(values);
        JsonText text = new JsonText(document);
        for (PartSelector selector : watch) {
            List<String> paths = selector.pathsIn(tree);
            text.watched.addAll(paths);
            if (!paths.isEmpty()) {
                document.addWatchedBy(selector.text());
            }
        }
        ignore.forEach(selector -> text.ignored.addAll(selector.pathsIn(tree)));
        text.add(
                tree,
                new Place(
                        1,
                        "",
                        text.watched.isEmpty() && text.ignored.isEmpty() ? "" : "$",
                        0,
                        text.watched.contains("$")));
    }

    private void add(JsonNode node, Place place) {
        if (ignored.contains(place.address())) {
            return;
        }
        if (node.isObject()) {
            node.propertyStream().sorted(Map.Entry.comparingByKey()).forEachOrdered(field -> {
                String name = field.getKey();
                String label = place.label().isEmpty() ? name : place.label() + "." + name;
                add(
                        field.getValue(),
                        below(place, 31 * place.path() + name.hashCode(), label, "'" + name + "'", place.row()));
            });
        } else if (node.isArray()) {
            int[] rows = RowNames.distinct(
                    node.valueStream().map(JsonText::namingValues).toList());
            for (int i = 0; i < node.size(); i++) {
                JsonNode item = node.get(i);
                Optional<String> id = idOf(item);
                String label = id.map(name -> place.label() + "[" + name + "]").orElse(place.label());
                int row = item.isContainerNode() && id.isEmpty() ? rows[i] : place.row();
                add(item, below(place, place.path(), label, String.valueOf(i), row));
            }
        } else if (place.watched() || watched.isEmpty()) {
            String text = (place.label().isEmpty() ? "" : place.label() + ": ") + textOf(node);
            document.add(TextBlock.of(TextBuffer.normalize(text), place.path(), BlockKind.BLOCK_KIND_ITEM)
                    .withRow(place.row())
                    .withZone(place.watched() ? Zone.ZONE_WATCHED : Zone.ZONE_BODY));
        }
    }

    private Place below(Place outer, int path, String label, String step, int row) {
        String address = outer.address().isEmpty() ? "" : outer.address() + "[" + step + "]";
        return new Place(
                path,
                label.substring(Math.max(0, label.length() - MAX_LABEL_CHARS)),
                address,
                row,
                outer.watched() || watched.contains(address));
    }

    private static Optional<String> idOf(JsonNode item) {
        return RowNames.ID_FIELDS.stream()
                .map(item::path)
                .filter(value -> value.isTextual() || value.isIntegralNumber())
                .map(value -> TextBuffer.normalize(value.asText(), MAX_ID_CHARS))
                .findFirst();
    }

    /** Stand in for an id: the first item of an array, or the texts of an object by their keys, or else its first value. */
    private static List<String> namingValues(JsonNode item) {
        if (!item.isObject()) {
            return item.isArray() ? List.of(item.path(0).asText()) : List.of();
        }
        List<JsonNode> values = item.propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        List<String> texts = values.stream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList();
        return texts.isEmpty() ? values.stream().limit(1).map(JsonNode::asText).toList() : texts;
    }

    /** 1.50 and 15e-1 are one number. */
    private static String textOf(JsonNode value) {
        if (!value.isFloatingPointNumber()) {
            return value.asText();
        }
        BigDecimal number = value.decimalValue().stripTrailingZeros();
        return Math.abs(number.scale()) <= MAX_PLAIN_SCALE ? number.toPlainString() : number.toString();
    }
}
