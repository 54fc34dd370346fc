/**
 * The order of visits and revisits in a capture of one site, by the SHARC strategies (Denev, 2012), and the measures of
 * a capture's quality.
 *
 * <p>Start with {@link dev.perennial.internal.policy.capture.CaptureSchedule}.
 */
package dev.perennial.internal.policy.capture;
