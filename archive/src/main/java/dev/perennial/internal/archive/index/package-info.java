/**
 * The version index: every visit by URL and time, with the place of its WARC record.
 * Start with {@link dev.perennial.internal.archive.index.VersionIndex}.
 */
package dev.perennial.internal.archive.index;
