/**
 * Reads files of search queries and their frequencies, guessing their layout.
 *
 * Start with {@link dev.perennial.internal.core.query.QueryFile}.
 */
package dev.perennial.internal.core.query;
