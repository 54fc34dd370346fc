/**
 * Runs purges and retention: on a thread beside a crawl, or in the command that asked for them.
 * Start with {@link dev.perennial.internal.runtime.removal.RemovalRole}.
 */
package dev.perennial.internal.runtime.removal;
