/**
 * Every question and command about a crawl, once, for both the command line and the HTTP API.
 * Start with {@link dev.perennial.internal.admin.CrawlAdmin}.
 */
package dev.perennial.internal.admin;
