/**
 * A body with its charset, and the parsing of HTML and XML within limits on memory and time.
 *
 * Start with {@link dev.perennial.internal.content.markup.BoundedMarkupParser}.
 */
package dev.perennial.internal.content.markup;
