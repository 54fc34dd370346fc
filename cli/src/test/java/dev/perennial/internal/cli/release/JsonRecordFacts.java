package dev.perennial.internal.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Finds every key and enum value that a record can be written with, by writing samples in which nothing is null. */
final class JsonRecordFacts {
    private final Function<Object, String> writer;
    private int mostConstants = 1;

    private JsonRecordFacts(Function<Object, String> writer) {
        this.writer = writer;
    }

    /** The facts name the output and not the class, so they hold through a rename. */
    static Set<String> of(Map<String, Class<?>> outputs, Function<Object, String> writer) {
        Set<String> facts = new TreeSet<>();
        outputs.forEach((name, type) -> new JsonRecordFacts(writer).addTo(facts, name, type));
        return facts;
    }

    private void addTo(Set<String> facts, String name, Class<?> type) {
        for (int constant = 0; constant < mostConstants; constant++) {
            JsonNode json = JsonFacts.parse(writer.apply(sample(type, constant)));
            JsonFacts.leaves(name + " ", json, JsonRecordFacts::describe).forEach(facts::add);
        }
    }

    /** Sample strings are empty, so any other text is an enum value or shows the format of a time. */
    private static String describe(JsonNode leaf) {
        if (leaf.isIntegralNumber()) {
            return "integer";
        }
        return leaf.isTextual() && !leaf.asText().isEmpty() ? leaf.toString() : JsonFacts.typeOf(leaf);
    }

    private Object sample(Type type, int constant) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            Object item = sample(arguments[arguments.length - 1], constant);
            return generic.getRawType() == Map.class ? Map.of("*", item) : List.of(item);
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isEnum()) {
            Object[] constants = plain.getEnumConstants();
            mostConstants = Math.max(mostConstants, constants.length);
            return constants[constant % constants.length];
        }
        if (plain.isRecord()) {
            return sampleRecord(plain, constant);
        }
        return switch (plain.getSimpleName()) {
            case "String" -> "";
            case "Instant" -> Instant.parse("2001-02-03T04:05:06.789Z");
            case "boolean", "Boolean" -> true;
            case "int", "Integer" -> 1;
            case "long", "Long" -> 1L;
            case "float", "Float" -> 0.5f;
            case "double", "Double" -> 0.5;
            default -> throw new IllegalArgumentException("add a sample of " + plain);
        };
    }

    private Object sampleRecord(Class<?> type, int constant) {
        List<RecordComponent> components = List.of(type.getRecordComponents());
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(components.stream()
                    .map(component -> sample(component.getGenericType(), constant))
                    .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException("cannot make a sample of " + type, e);
        }
    }
}
