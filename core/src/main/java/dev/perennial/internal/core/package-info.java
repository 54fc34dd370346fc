/**
 * What every module shares: the exceptions that commands report, the crawler's identity, the format version and the
 * interface of a running role. URLs, scope, seeds and settings are in the subpackages.
 *
 * Start with {@link dev.perennial.internal.core.RunningRole}.
 */
package dev.perennial.internal.core;
