/**
 * Exports of the archive, to a file or a stream.
 * Start with {@link dev.perennial.internal.admin.export.ArchiveExporter}.
 */
package dev.perennial.internal.admin.export;
