package dev.perennial.internal.archive.warc;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** HTTP header fields in the order and spelling of the wire, one char per byte. Names match in any case. */
public record HttpHeaders(List<Field> fields) {
    public static final HttpHeaders NONE = new HttpHeaders(List.of());

    public record Field(String name, String value) {
        public boolean is(String other) {
            return name.equalsIgnoreCase(other);
        }
    }

    /** Takes names and values in turn. */
    public static HttpHeaders of(String... namesAndValues) {
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            fields.add(new Field(namesAndValues[i], namesAndValues[i + 1]));
        }
        return new HttpHeaders(fields);
    }

    public Optional<String> first(String name) {
        for (Field field : fields) {
            if (field.is(name)) {
                return Optional.of(field.value());
            }
        }
        return Optional.empty();
    }

    public List<String> all(String name) {
        List<String> values = new ArrayList<>();
        for (Field field : fields) {
            if (field.is(name)) {
                values.add(field.value());
            }
        }
        return values;
    }

    public HttpHeaders without(String name) {
        return new HttpHeaders(fields.stream().filter(field -> !field.is(name)).toList());
    }
}
