/**
 * Reads sitemaps, RSS and Atom feeds, and other XML.
 *
 * Start with {@link dev.perennial.internal.content.xml.SitemapReader} and
 * {@link dev.perennial.internal.content.xml.FeedReader}.
 */
package dev.perennial.internal.content.xml;
