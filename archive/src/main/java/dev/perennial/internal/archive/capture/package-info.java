/**
 * The reports and site trees of captures, as stored and as written in JSON and GraphML.
 * Start with {@link dev.perennial.internal.archive.capture.CaptureLog}.
 */
package dev.perennial.internal.archive.capture;
