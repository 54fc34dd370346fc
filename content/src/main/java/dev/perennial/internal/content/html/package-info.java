/**
 * Extracts links and text blocks from HTML, and tells main content from navigation and adverts.
 *
 * Start with {@link dev.perennial.internal.content.html.HtmlReader}.
 */
package dev.perennial.internal.content.html;
