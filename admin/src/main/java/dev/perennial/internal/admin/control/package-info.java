/**
 * What the operator can tell a crawl: seeds, refetches, pauses, removals, the budget and the queries.
 * Start with {@link dev.perennial.internal.admin.control.CrawlControl}.
 */
package dev.perennial.internal.admin.control;
