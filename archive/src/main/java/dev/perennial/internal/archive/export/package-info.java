/**
 * Writes the archive as WACZ, its index as CDXJ and its text as JSON Lines, in bounded memory.
 * Start with {@link dev.perennial.internal.archive.export.WaczExport}.
 */
package dev.perennial.internal.archive.export;
