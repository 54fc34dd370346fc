/**
 * Takes a snapshot of one site: plans the order of visits, has the schedulers make them, and reports what changed meanwhile.
 * Start with {@link dev.perennial.internal.capture.CaptureRunner}.
 */
package dev.perennial.internal.capture;
