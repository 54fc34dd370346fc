package dev.perennial.internal.runtime.plugin;

import dev.perennial.api.UrlFilter;

/**
 * The parent of every plug-in's class loader. It shows the JDK and the API and nothing else, so a plug-in cannot come to
 * depend on internal classes, and may bring its own version of any library.
 */
final class ApiClassLoader extends ClassLoader {
    private static final String API_PREFIX = UrlFilter.class.getPackageName() + ".";

    ApiClassLoader() {
        super("perennial-api", ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (!name.startsWith(API_PREFIX)) {
            throw new ClassNotFoundException(name);
        }
        return UrlFilter.class.getClassLoader().loadClass(name);
    }
}
