/**
 * Assembles a process from its settings: starts its roles, watches them, and stops them in order.
 * Start with {@link dev.perennial.internal.runtime.CrawlRunner}.
 */
package dev.perennial.internal.runtime;
