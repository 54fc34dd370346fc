/**
 * Parses and resolves URLs as the URL Standard says, canonicalizes them, and finds a host's registrable domain.
 *
 * Start with {@link dev.perennial.internal.core.url.WebUrl} and
 * {@link dev.perennial.internal.core.url.UrlCanonicalizer}.
 */
package dev.perennial.internal.core.url;
