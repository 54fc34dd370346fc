/**
 * The {@code simulate} command, which compares revisit policies.
 * Start with {@link dev.perennial.internal.cli.simulate.SimulateCommand}.
 */
package dev.perennial.internal.cli.simulate;
