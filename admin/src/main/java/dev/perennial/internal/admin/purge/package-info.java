/**
 * Asking for a purge: which pages it takes, what it would remove, and how far it has come.
 * Start with {@link dev.perennial.internal.admin.purge.Purges}.
 */
package dev.perennial.internal.admin.purge;
