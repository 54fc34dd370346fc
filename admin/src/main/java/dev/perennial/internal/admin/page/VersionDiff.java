package dev.perennial.internal.admin.page;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the text of two versions differs, block by block, laid out for two columns. */
public record VersionDiff(String url, Instant from, Instant to, boolean sameBytes, boolean truncated, List<Row> rows) {
    public enum Kind {
        SAME,
        /** One side is empty for a block that was added or removed. */
        CHANGED,
        /** Stands for a number of unchanged blocks. */
        SKIPPED
    }

    public record Row(
            Kind kind,
            List<Span> before,
            List<Span> after,
            @Nullable Integer blocks) {}

    public record Span(String text, boolean changed) {}
}
