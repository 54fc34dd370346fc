/**
 * Experiments on capture orders, and on predicting change rates from URLs.
 *
 * Start with {@link dev.perennial.internal.bench.capture.CaptureExperiment}.
 */
package dev.perennial.internal.bench.capture;
