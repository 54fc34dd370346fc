package dev.perennial.internal.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Flattens JSON into one line for each value, so that a new key adds lines and changes none. */
final class JsonFacts {
    static final ObjectMapper MAPPER = new ObjectMapper();

    private JsonFacts() {}

    static JsonNode parse(String json) {
        try {
            return MAPPER.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Lines such as {@code .rows[0].kind = "same"}, and the length of each array. */
    static Stream<String> values(String path, JsonNode node) {
        if (node.isObject()) {
            return node.properties().stream().flatMap(field -> values(path + "." + field.getKey(), field.getValue()));
        }
        if (node.isArray()) {
            return Stream.concat(
                    Stream.of(path + " has " + node.size()),
                    IntStream.range(0, node.size()).boxed().flatMap(i -> values(path + "[" + i + "]", node.get(i))));
        }
        return Stream.of(path + " = " + node);
    }

    /** Lines such as {@code .rows[].kind string}. */
    static Stream<String> types(String path, JsonNode node) {
        return leaves(path, node, JsonFacts::typeOf);
    }

    static Stream<String> leaves(String path, JsonNode node, Function<JsonNode, String> describe) {
        if (node.isObject() && !node.isEmpty()) {
            return node.properties().stream()
                    .flatMap(field -> leaves(path + "." + field.getKey(), field.getValue(), describe));
        }
        if (node.isArray()) {
            return Stream.concat(
                    Stream.of(path + " array"),
                    node.valueStream().flatMap(item -> leaves(path + "[]", item, describe)));
        }
        return Stream.of(path + " " + describe.apply(node));
    }

    static String typeOf(JsonNode node) {
        return node.getNodeType().name().toLowerCase(Locale.ROOT);
    }
}
