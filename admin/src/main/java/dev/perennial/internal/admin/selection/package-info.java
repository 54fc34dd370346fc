/**
 * Narrows every question and command to one collection. Start with {@link
 * dev.perennial.internal.admin.selection.CollectionSelection}.
 */
package dev.perennial.internal.admin.selection;
