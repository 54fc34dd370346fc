/**
 * The interfaces that a plug-in implements, and the only public Java of Perennial. Start with {@link
 * dev.perennial.api.UrlFilter} or {@link dev.perennial.api.ContentExtractor}.
 *
 * <p>A plug-in is a jar in the {@code plugins} folder that names its classes in {@code META-INF/services}. Each class
 * needs a public constructor without parameters. One instance serves all threads of a process.
 *
 * <p>The nested interfaces are implemented by Perennial alone, and later releases may add methods to them.
 */
package dev.perennial.api;
