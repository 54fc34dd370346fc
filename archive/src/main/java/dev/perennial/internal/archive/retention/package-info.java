/**
 * Which old versions of a page are kept. Start with {@link dev.perennial.internal.archive.retention.VersionExpiry}.
 */
package dev.perennial.internal.archive.retention;
