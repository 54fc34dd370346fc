package dev.perennial.internal.admin.export;

/** The choices of {@code export --format}. */
public enum ExportFormat {
    WACZ,
    CDXJ,
    JSONL
}
