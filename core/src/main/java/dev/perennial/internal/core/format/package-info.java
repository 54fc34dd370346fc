/**
 * Writes JSON and timestamps for commands, the API and logs, and parses the times that people give.
 *
 * Start with {@link dev.perennial.internal.core.format.JsonOutput}.
 */
package dev.perennial.internal.core.format;
