/**
 * The result of parsing a response (text blocks, links and robots directives), and the builder that readers fill.
 *
 * Start with {@link dev.perennial.internal.content.document.ParsedDocument}.
 */
package dev.perennial.internal.content.document;
