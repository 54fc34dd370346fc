/** Cookies and credentials: what is sent to a site besides a plain request, and never archived. Start with {@link dev.perennial.internal.fetcher.session.SiteCredentials}. */
package dev.perennial.internal.fetcher.session;
