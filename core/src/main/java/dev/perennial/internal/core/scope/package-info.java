/**
 * Decides which URLs are crawled: the seeds' scope, include and exclude patterns, limits, traps and plug-in filters.
 *
 * Start with {@link dev.perennial.internal.core.scope.LinkFilter} and
 * {@link dev.perennial.internal.core.scope.SeedScope}.
 */
package dev.perennial.internal.core.scope;
