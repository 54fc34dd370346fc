/**
 * Carries out purges and retention: first in the version index, then in the WARC files.
 * Start with {@link dev.perennial.internal.admin.removal.RemovalWorker}.
 */
package dev.perennial.internal.admin.removal;
