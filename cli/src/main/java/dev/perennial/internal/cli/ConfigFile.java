package dev.perennial.internal.cli;

import dev.perennial.internal.cli.ConfigurationReader.Given;
import dev.perennial.internal.cli.command.InputFiles;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.YamlNodes;
import dev.perennial.internal.core.text.PrintableText;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;

/** Reads the YAML file of settings. Values stay the text that was written, so each means what it would as a flag. */
final class ConfigFile {
    private static final int MAX_BYTES = 1 << 20;

    private ConfigFile() {}

    static Map<String, Given> read(String file) {
        Node root = compose(file).orElse(null);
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
            String key = YamlNodes.text(entry.getKeyNode(), place);
            String source = place + ": " + PrintableText.of(key, 100);
            List<String> values = YamlNodes.items(entry.getValueNode()).stream()
                    .map(item -> YamlNodes.text(item, source))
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
            return YamlNodes.compose(bytes, file);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }
}
