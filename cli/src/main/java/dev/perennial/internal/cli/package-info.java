/**
 * The {@code perennial} command: reads flags, variables and the configuration file, and runs one subcommand.
 * Start with {@link dev.perennial.internal.cli.Main}.
 */
package dev.perennial.internal.cli;
