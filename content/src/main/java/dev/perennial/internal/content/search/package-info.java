/**
 * Splits search queries and pages into terms, and scores a page for each term by BM25.
 *
 * Start with {@link dev.perennial.internal.content.search.TermScorer}.
 */
package dev.perennial.internal.content.search;
