/**
 * Where the WARC files are kept, and how they are written durably and repaired after a crash.
 * Start with {@link dev.perennial.internal.archive.storage.ArchiveStore}.
 */
package dev.perennial.internal.archive.storage;
