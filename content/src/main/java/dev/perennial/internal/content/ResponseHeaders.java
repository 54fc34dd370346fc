package dev.perennial.internal.content;

import java.util.List;

/** The header fields of a response, one char per byte as received. */
@FunctionalInterface
public interface ResponseHeaders {
    /** Every value of a field, whatever the case of its name. */
    List<String> all(String name);
}
