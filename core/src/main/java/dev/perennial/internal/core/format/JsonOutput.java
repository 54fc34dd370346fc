package dev.perennial.internal.core.format;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.perennial.internal.core.text.PrintableText;
import java.io.IOException;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as one line of JSON: names in snake case, constants in lower case, instants in RFC 3339, and nothing
 * for a null. Terminal controls are escaped, since the text in them was crawled.
 */
public final class JsonOutput {
    private static final ObjectMapper MAPPER = new ObjectMapper(
                    new JsonFactoryBuilder().characterEscapes(new Escapes()).build())
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
            .registerModule(new SimpleModule()
                    .addSerializer(Instant.class, asText(Timestamps::text))
                    .addSerializer(Enum.class, asText(JsonOutput::nameOf)));

    private JsonOutput() {}

    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** In lower case, and without the type's name that Protocol Buffers puts in front. */
    public static String nameOf(Enum<?> constant) {
        String type = constant.getDeclaringClass().getSimpleName();
        String prefix = type.replaceAll("(?<=.)(?=\\p{Upper})", "_").toUpperCase(Locale.ROOT) + "_";
        String name = constant.name();
        return name.substring(name.startsWith(prefix) ? prefix.length() : 0).toLowerCase(Locale.ROOT);
    }

    private static <T> JsonSerializer<T> asText(Function<T, String> text) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator json, SerializerProvider provider) throws IOException {
                json.writeString(text.apply(value));
            }
        };
    }

    private static final class Escapes extends CharacterEscapes {
        private static final long serialVersionUID = 1L;

        @Override
        public int[] getEscapeCodesForAscii() {
            int[] codes = standardAsciiEscapesForJSON();
            codes[0x7f] = ESCAPE_STANDARD;
            return codes;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int c) {
            return PrintableText.isControl(c) ? new SerializedString(String.format("\\u%04x", c)) : null;
        }
    }
}
