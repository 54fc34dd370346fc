/**
 * The {@code collection} commands. Start with {@link dev.perennial.internal.cli.collection.CollectionCommands}.
 */
package dev.perennial.internal.cli.collection;
