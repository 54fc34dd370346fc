/**
 * What all subcommands share: their interface, the list of settings, and which of those each one takes.
 * Start with {@link dev.perennial.internal.cli.command.Subcommand}.
 */
package dev.perennial.internal.cli.command;
