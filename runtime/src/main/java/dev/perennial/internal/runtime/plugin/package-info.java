/**
 * Finds the plug-ins' jars and loads each apart from the others. Start with {@link
 * dev.perennial.internal.runtime.plugin.PluginLoader}.
 */
package dev.perennial.internal.runtime.plugin;
