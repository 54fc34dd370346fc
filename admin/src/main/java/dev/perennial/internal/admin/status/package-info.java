/**
 * The state of the whole crawl, summed over the reports of its partitions.
 * Start with {@link dev.perennial.internal.admin.status.StatusReader}.
 */
package dev.perennial.internal.admin.status;
