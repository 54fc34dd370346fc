/**
 * The routes of the HTTP API, the feeds, Memento and the dashboard's files. Each asks the admin module.
 * Start with {@link dev.perennial.internal.console.http.ConsoleServer}.
 */
package dev.perennial.internal.console.http;
