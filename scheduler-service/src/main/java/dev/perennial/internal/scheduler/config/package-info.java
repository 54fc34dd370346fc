/**
 * The scheduler's flags, and the typed records in which it is handed their values.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.config.SchedulerConfig}.
 */
package dev.perennial.internal.scheduler.config;
