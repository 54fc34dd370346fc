/**
 * The commands that read or steer an existing crawl. Each asks the admin module and prints the answer.
 * Start with {@link dev.perennial.internal.cli.read.AdminCommand}.
 */
package dev.perennial.internal.cli.read;
