/**
 * The stored reports of site captures.
 * Start with {@link dev.perennial.internal.admin.capture.CaptureQueries}.
 */
package dev.perennial.internal.admin.capture;
