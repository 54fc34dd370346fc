/**
 * Defines settings, parses their values, and holds those that were given. Each module lists its own settings.
 *
 * Start with {@link dev.perennial.internal.core.settings.Setting} and
 * {@link dev.perennial.internal.core.settings.Settings}.
 */
package dev.perennial.internal.core.settings;
