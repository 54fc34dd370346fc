/**
 * What the crawl knows about one URL: its state and plan, its visits, its versions and their differences.
 * Start with {@link dev.perennial.internal.admin.page.PageQueries}.
 */
package dev.perennial.internal.admin.page;
