/**
 * Collects and resolves a document's links, and finds those in CSS and in HTTP headers.
 *
 * Start with {@link dev.perennial.internal.content.link.LinkCollector}.
 */
package dev.perennial.internal.content.link;
