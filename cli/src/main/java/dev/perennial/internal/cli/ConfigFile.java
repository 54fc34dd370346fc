package dev.perennial.internal.cli;

import dev.perennial.internal.cli.ConfigurationReader.Given;
import dev.perennial.internal.cli.command.InputFiles;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

/** Reads the YAML file of settings. Values stay the text that was written, so each means what it would as a flag. */
final class ConfigFile {
    private static final int MAX_BYTES = 1 << 20;

    private ConfigFile() {}

    static Map<String, Given> read(String file) {
        Node root = compose(file).filter(node -> !isNull(node)).orElse(null);
        Map<String, Given> keys = new LinkedHashMap<>();
        if (root == null) {
            return keys;
        }
        if (!(root instanceof MappingNode mapping)) {
            throw new InputException(file + ": expected lines such as 'delay: 2s'");
        }
        for (NodeTuple entry : mapping.getValue()) {
            String place = file
                    + entry.getKeyNode()
                            .getStartMark()
                            .map(mark -> ":" + (mark.getLine() + 1))
                            .orElse("");
            String key = text(entry.getKeyNode(), place);
            String source = place + ": " + PrintableText.of(key, 100);
            Node value = entry.getValueNode();
            List<Node> items = value instanceof SequenceNode list ? list.getValue() : List.of(value);
            List<String> values = items.stream()
                    .filter(item -> !isNull(item))
                    .map(item -> text(item, source))
                    .toList();
            if (keys.put(key, new Given(source, values)) != null) {
                throw new InputException(source + " is given twice");
            }
        }
        return keys;
    }

    private static Optional<Node> compose(String file) {
        try (InputStream in = InputFiles.open(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(file + " is larger than 1 MiB");
            }
            return new Compose(LoadSettings.builder().build()).composeInputStream(new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        } catch (MarkedYamlEngineException e) {
            String line =
                    e.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse("");
            // The parser's own words, and so its exception, may quote a password.
            String problem = e.getProblem()
                    .replaceFirst("(undefined (alias|tag handle)).*", "$1; quote a value that starts with * or !");
            throw new InputException(file + line + ": not valid YAML: " + problem);
        } catch (YamlEngineException e) {
            String reason = e.getCause() instanceof CharacterCodingException ? "save it as UTF-8" : e.getMessage();
            throw new InputException(file + ": not valid YAML: " + reason, e);
        } catch (StackOverflowError e) {
            throw new InputException(file + ": nested too deeply", e);
        }
    }

    private static boolean isNull(Node node) {
        return node.getTag().equals(Tag.NULL);
    }

    private static String text(Node node, String source) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw new InputException(source + " takes a value or a list of values; quote a value that contains ': '");
    }
}
