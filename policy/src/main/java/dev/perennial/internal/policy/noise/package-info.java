/**
 * Tells real changes from noise such as clocks, counters and adverts, by rating each difference and remembering where a
 * page and its site keep changing.
 *
 * <p>Start with {@link dev.perennial.internal.policy.noise.ChangeJudge}.
 */
package dev.perennial.internal.policy.noise;
