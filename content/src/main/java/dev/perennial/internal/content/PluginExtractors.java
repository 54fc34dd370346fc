package dev.perennial.internal.content;

import com.google.protobuf.ByteString;
import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.core.plugin.Plugin;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.BlockKind;
import java.io.InputStream;
import java.util.List;

/** Offers a response to the plug-ins' extractors. */
record PluginExtractors(List<Plugin<ContentExtractor>> extractors) {
    /** Their blocks have no place in a tree of elements, so all share one path. */
    private static final int PATH = 1;

    /**
     * Returns false if none of them handles it.
     *
     * @throws PluginException if one fails
     */
    boolean read(WebUrl url, ContentType type, ResponseHeaders headers, ByteString body, DocumentBuilder document) {
        return read(url, type, headers, body, new DocumentOutput(document));
    }

    boolean read(
            WebUrl url, ContentType type, ResponseHeaders headers, ByteString body, ContentExtractor.Output output) {
        for (Plugin<ContentExtractor> extractor : extractors) {
            ContentExtractor.Response response = new OfferedResponse(url.toString(), type.essence(), headers, body);
            if (extractor.call(response.url(), instance -> instance.handles(response))) {
                return extractor.call(response.url(), instance -> {
                    instance.extract(response, output);
                    return true;
                });
            }
        }
        return false;
    }

    private record OfferedResponse(String url, String mediaType, ResponseHeaders fields, ByteString bytes)
            implements ContentExtractor.Response {
        @Override
        public List<String> headers(String name) {
            return fields.all(name);
        }

        @Override
        public InputStream body() {
            return bytes.newInput();
        }
    }

    private record DocumentOutput(DocumentBuilder document) implements ContentExtractor.Output {
        @Override
        public void title(String title) {
            String kept = document.setTitle(title);
            document.blocks().removeIf(TextBlock::isTitle);
            if (!kept.isEmpty()) {
                document.blocks().add(0, TextBlock.title(kept));
            }
        }

        @Override
        public void text(String block) {
            document.add(TextBlock.of(TextBuffer.normalize(block), PATH, BlockKind.BLOCK_KIND_ITEM));
        }

        @Override
        public void heading(int level, String text) {
            document.add(TextBlock.of(TextBuffer.normalize(text), PATH, BlockKind.BLOCK_KIND_HEADING));
        }

        @Override
        public void row(List<String> cells) {
            if (!cells.stream().allMatch(String::isBlank)) {
                text(String.join(" | ", cells));
            }
        }

        @Override
        public void field(ContentExtractor.Field field, String value) {
            if (field == ContentExtractor.Field.TITLE) {
                document.setTitle(value);
            }
        }

        @Override
        public void link(String reference) {
            document.links().page(reference);
        }
    }
}
