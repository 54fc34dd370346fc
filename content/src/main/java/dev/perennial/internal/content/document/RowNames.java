package dev.perennial.internal.content.document;

import java.util.List;

/** Names rows and records. See {@link TextBlock#row}. */
public final class RowNames {
    /** The fields that usually identify a record, the surest first. */
    public static final List<String> ID_FIELDS = List.of("id", "sku", "key", "slug", "code", "name", "title", "url");

    private RowNames() {}

    public static int of(String head) {
        return head.hashCode() | 1 << 31;
    }
}
