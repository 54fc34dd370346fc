/**
 * Diffs the text blocks of two versions of a page. Also reads plain text and JSON into blocks.
 *
 * Start with {@link dev.perennial.internal.content.text.TextDeltas}.
 */
package dev.perennial.internal.content.text;
