/**
 * Collections as the roles see them: their settings, and which pages belong to them. Start with {@link
 * dev.perennial.internal.core.collection.CollectionSet}.
 */
package dev.perennial.internal.core.collection;
