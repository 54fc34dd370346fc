/**
 * Measures the blur and coherence of capture orders on a synthetic site.
 *
 * Start with {@link dev.perennial.internal.simulator.capture.CaptureTrial}.
 */
package dev.perennial.internal.simulator.capture;
