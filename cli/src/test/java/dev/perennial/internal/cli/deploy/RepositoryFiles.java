package dev.perennial.internal.cli.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Reads the deployment files. */
final class RepositoryFiles {
    static final Path ROOT = Path.of(System.getProperty("perennial.root"));
    static final List<String> ROLES = List.of("scheduler", "fetcher", "parser", "estimator", "console");

    private static final ObjectMapper JSON = new ObjectMapper();

    private RepositoryFiles() {}

    static String read(String file) {
        try {
            return Files.readString(ROOT.resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The text of the first element of this name in the root POM, such as version or kafka.version. */
    static String pomValue(String element) {
        return find("<" + Pattern.quote(element) + ">(.*?)<", read("pom.xml")).get(0);
    }

    /** The first group of every match. */
    static List<String> find(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** Every document of a YAML or JSON text, with its merge keys resolved. */
    static List<JsonNode> documents(String text) {
        return Streams.stream(new Load(LoadSettings.builder().build()).loadAllFromString(text))
                .map(document -> merged(JSON.valueToTree(document)))
                .toList();
    }

    static JsonNode document(String text) {
        return documents(text).get(0);
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    static Map<String, String> textsByName(JsonNode object) {
        return object.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, field -> field.getValue().asText()));
    }

    private static JsonNode merged(JsonNode node) {
        node.forEach(RepositoryFiles::merged);
        if (node instanceof ObjectNode object && object.has("<<")) {
            object.remove("<<").forEachEntry(object::putIfAbsent);
        }
        return node;
    }
}
