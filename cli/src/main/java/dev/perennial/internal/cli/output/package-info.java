/**
 * The streams and signals of the process, and the formats in which commands write for people.
 * Start with {@link dev.perennial.internal.cli.output.CommandInvocation}.
 */
package dev.perennial.internal.cli.output;
