/**
 * Weighs pages by what searchers lose while their copies are out of date, given the queries of --queries.
 *
 * <p>Start with {@link dev.perennial.internal.policy.search.SearchWeight}.
 */
package dev.perennial.internal.policy.search;
