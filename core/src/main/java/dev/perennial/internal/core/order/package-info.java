/**
 * The settings for which pages are fetched first and how many are kept, and the words of a focused crawl's topic.
 *
 * Start with {@link dev.perennial.internal.core.order.CrawlOrder}.
 */
package dev.perennial.internal.core.order;
