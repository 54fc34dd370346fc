/**
 * The arithmetic of crawl ordering: a URL's priority level, and each partition's part of the page limit.
 *
 * <p>Start with {@link dev.perennial.internal.policy.order.UrlPriority}.
 */
package dev.perennial.internal.policy.order;
