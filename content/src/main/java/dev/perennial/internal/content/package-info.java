/**
 * Turns a response into a title, text and links: undoes its content coding, sniffs its type and hands it to the reader
 * for that type.
 *
 * Start with {@link dev.perennial.internal.content.DocumentParser}.
 */
package dev.perennial.internal.content;
