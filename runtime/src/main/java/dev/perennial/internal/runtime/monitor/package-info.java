/**
 * The health endpoints and Prometheus metrics of a process. The roles know nothing of them.
 * Start with {@link dev.perennial.internal.runtime.monitor.ProcessMonitor}.
 */
package dev.perennial.internal.runtime.monitor;
