/**
 * Reads the lines and table cells of input files, and makes untrusted text safe to print.
 *
 * Start with {@link dev.perennial.internal.core.text.TextLines}.
 */
package dev.perennial.internal.core.text;
