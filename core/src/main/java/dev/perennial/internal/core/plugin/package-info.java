/**
 * The plug-ins that a process has loaded, and the one way in which they are called. Start with {@link
 * dev.perennial.internal.core.plugin.Plugin}.
 */
package dev.perennial.internal.core.plugin;
