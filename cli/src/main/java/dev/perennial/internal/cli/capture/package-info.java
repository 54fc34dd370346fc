/**
 * The {@code capture} command, and its report for the terminal.
 * Start with {@link dev.perennial.internal.cli.capture.CaptureCommand}.
 */
package dev.perennial.internal.cli.capture;
