/**
 * Finds a document's charset from its byte order mark, header or declaration, or else by guessing.
 *
 * Start with {@link dev.perennial.internal.content.charset.DocumentCharsets}.
 */
package dev.perennial.internal.content.charset;
