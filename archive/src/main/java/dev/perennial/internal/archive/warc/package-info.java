/**
 * Makes and reads single WARC records as gzip members. Nothing here touches a file.
 * Start with {@link dev.perennial.internal.archive.warc.WarcRecords}.
 */
package dev.perennial.internal.archive.warc;
