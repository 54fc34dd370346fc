/**
 * What a partition keeps for each collection: its counts and its share of the budget. Start with {@link
 * dev.perennial.internal.scheduler.collection.CollectionTotals}.
 */
package dev.perennial.internal.scheduler.collection;
