/**
 * The parser role: archives each fetch result, sends its links to the schedulers, compares its text with the last
 * version, and sends an observation to the estimator.
 *
 * Start with {@link dev.perennial.internal.parser.ParserStage}.
 */
package dev.perennial.internal.parser;
