/**
 * The list of sites, and the state of each.
 * Start with {@link dev.perennial.internal.admin.site.SiteQueries}.
 */
package dev.perennial.internal.admin.site;
