/**
 * Starts and stops the console, and holds its settings.
 * Start with {@link dev.perennial.internal.console.ConsoleRunner}.
 */
package dev.perennial.internal.console;
