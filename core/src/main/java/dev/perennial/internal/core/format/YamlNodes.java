package dev.perennial.internal.core.format;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.io.ByteArrayInputStream;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Reads YAML so that each value stays the text that was written, and means what it would as a flag. */
public final class YamlNodes {
    private YamlNodes() {}

    /** Empty for a text without a document. {@code source} names it in errors. */
    public static Optional<Node> compose(byte[] text, String source) {
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeInputStream(new ByteArrayInputStream(text))
                    .filter(node -> !isNull(node));
        } catch (MarkedYamlEngineException e) {
            String line =
                    e.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse("");
            // The parser's own words, and so its exception, may quote a password.
            String problem = e.getProblem()
                    .replaceFirst("(undefined (alias|tag handle)).*", "$1; quote a value that starts with * or !");
            throw new InputException(source + line + ": not valid YAML: " + problem);
        } catch (YamlEngineException e) {
            String reason = e.getCause() instanceof CharacterCodingException ? "save it as UTF-8" : e.getMessage();
            throw new InputException(source + ": not valid YAML: " + reason, e);
        } catch (StackOverflowError e) {
            throw new InputException(source + ": nested too deeply", e);
        }
    }

    /** The keys that have a value, in order. */
    public static Map<String, Node> mapping(@Nullable Node node, String source) {
        Map<String, Node> keys = new LinkedHashMap<>();
        if (node == null) {
            return keys;
        }
        if (!(node instanceof MappingNode mapping)) {
            throw new InputException(source + ": expected lines such as 'name: value'");
        }
        for (NodeTuple entry : mapping.getValue()) {
            String key = text(entry.getKeyNode(), source);
            if (keys.put(key, entry.getValueNode()) != null) {
                throw new InputException(source + ": " + PrintableText.of(key, 100) + " is given twice");
            }
        }
        keys.values().removeIf(YamlNodes::isNull);
        return keys;
    }

    /** The items of a list, or a lone value as one, without those that are null. */
    public static List<Node> items(@Nullable Node node) {
        return (node instanceof SequenceNode list ? list.getValue().stream() : Stream.ofNullable(node))
                .filter(item -> !isNull(item))
                .toList();
    }

    public static String text(Node node, String source) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw new InputException(source + " takes a value or a list of values; quote a value that contains ': '");
    }

    private static boolean isNull(Node node) {
        return node.getTag().equals(Tag.NULL);
    }
}
