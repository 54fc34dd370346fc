/**
 * The change feed and the dead letters, as read from the bus.
 * Start with {@link dev.perennial.internal.admin.feed.ChangeFeed}.
 */
package dev.perennial.internal.admin.feed;
