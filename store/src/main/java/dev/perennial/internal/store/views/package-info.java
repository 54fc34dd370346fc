/**
 * Typed access to the rows that several roles and commands share: the URL index, the status of partitions and sites,
 * queries and the replies to holds.
 *
 * <p>Start with {@link dev.perennial.internal.store.views.UrlIndex} or
 * {@link dev.perennial.internal.store.views.StatusRows}.
 */
package dev.perennial.internal.store.views;
