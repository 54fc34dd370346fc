/**
 * Creating, changing and showing collections, as commands, as YAML and through the API. Start with {@link
 * dev.perennial.internal.admin.collection.CollectionAdmin}.
 */
package dev.perennial.internal.admin.collection;
