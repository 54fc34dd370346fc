package dev.perennial.internal.content.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.proto.BlockKind;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Reads JSON as one block for each value, such as {@code price: 12}. What is not JSON is read as plain text. */
public final class JsonText {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(DocumentBuilder.MAX_TEXT_CHARS)
                    .build())
            .build();

    private record Place(int path, String name) {}

    private JsonText() {}

    public static void read(DocumentSource source, DocumentBuilder document) {
        Deque<Place> outer = new ArrayDeque<>();
        Place place = new Place(1, "");
        try (JsonParser json = JSON.createParser(source.reader())) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token.isStructStart()) {
                    outer.push(place);
                } else if (token.isStructEnd()) {
                    place = outer.pop();
                } else if (token == JsonToken.FIELD_NAME) {
                    place = new Place(
                            31 * outer.element().path() + json.getText().hashCode(), json.getText());
                } else {
                    String text = (place.name().isEmpty() ? "" : place.name() + ": ") + json.getText();
                    if (!document.add(
                            TextBlock.of(TextBuffer.normalize(text), place.path(), BlockKind.BLOCK_KIND_ITEM))) {
                        return;
                    }
                }
            }
        } catch (IOException notJson) {
            document.blocks().clear();
            PlainText.read(source, document);
        }
    }
}
