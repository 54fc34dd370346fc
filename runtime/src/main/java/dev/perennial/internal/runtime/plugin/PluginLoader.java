package dev.perennial.internal.runtime.plugin;

import com.google.common.base.Throwables;
import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UrlFilter;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.plugin.LoadedPlugins;
import dev.perennial.internal.core.plugin.Plugin;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads the plug-ins of a folder, in the order of their names. A plug-in is a jar, or a folder that holds its jar and
 * those of its libraries. One that cannot be loaded is refused: without its filter, a crawl would fetch what it must not.
 */
public final class PluginLoader {
    private static final Logger LOG = LoggerFactory.getLogger(PluginLoader.class);

    private final List<Plugin<UrlFilter>> urlFilters = new ArrayList<>();
    private final List<Plugin<ContentExtractor>> extractors = new ArrayList<>();

    private PluginLoader() {}

    /** The classes stay loaded for as long as the process uses them. */
    public static LoadedPlugins load(Path... folders) {
        PluginLoader loader = new PluginLoader();
        for (Path entry :
                Stream.of(folders).flatMap(folder -> entriesOf(folder).stream()).toList()) {
            List<Path> jars = (Files.isDirectory(entry) ? entriesOf(entry) : List.of(entry))
                    .stream().filter(PluginLoader::isJar).toList();
            if (!jars.isEmpty()) {
                loader.add(entry, jars);
            }
        }
        return new LoadedPlugins(List.copyOf(loader.urlFilters), List.copyOf(loader.extractors));
    }

    /** The plug-ins that come with Perennial lie in {@code plugins} beside its own jars. */
    public static Optional<Path> shippedFolder() {
        URL jar = PluginLoader.class.getProtectionDomain().getCodeSource().getLocation();
        return Optional.of(Path.of(URI.create(jar.toString())).resolveSibling("plugins"))
                .filter(Files::isDirectory);
    }

    private void add(Path plugin, List<Path> jars) {
        List<String> names = new ArrayList<>();
        Thread thread = Thread.currentThread();
        ClassLoader former = thread.getContextClassLoader();
        try {
            ClassLoader classes = classLoaderOf(plugin, jars);
            thread.setContextClassLoader(classes);
            addServices(UrlFilter.class, classes, urlFilters, names);
            addServices(ContentExtractor.class, classes, extractors, names);
        } catch (IOException | ServiceConfigurationError | LinkageError e) {
            String cause = e.getCause() == null ? "" : ": " + Throwables.getRootCause(e);
            String problem = e instanceof LinkageError ? e.toString() : e.getMessage();
            throw new InputException("the plug-in " + plugin + " cannot be loaded: " + problem + cause, e);
        } finally {
            thread.setContextClassLoader(former);
        }
        if (names.isEmpty()) {
            throw new InputException("the plug-in " + plugin + " names no class of an interface of "
                    + UrlFilter.class.getPackageName() + " in META-INF/services;"
                    + " a library belongs in one folder with the plug-in that needs it");
        }
        LOG.debug("The plug-in {} has {}", plugin, names);
    }

    private static <T> void addServices(Class<T> type, ClassLoader classes, List<Plugin<T>> found, List<String> names) {
        for (T instance : ServiceLoader.load(type, classes)) {
            Plugin<T> plugin = new Plugin<>(instance);
            found.add(plugin);
            names.add(plugin.name());
        }
    }

    private static ClassLoader classLoaderOf(Path plugin, List<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            // A class loader would pass over a damaged jar in silence.
            try (JarFile unused = new JarFile(jar.toFile())) {
                urls.add(jar.toUri().toURL());
            } catch (IOException e) {
                throw new IOException(jar.getFileName() + " is not a readable jar", e);
            }
        }
        return new URLClassLoader(plugin.getFileName().toString(), urls.toArray(URL[]::new), new ApiClassLoader());
    }

    private static boolean isJar(Path file) {
        return file.getFileName().toString().toLowerCase(Locale.ROOT).endsWith(".jar") && !Files.isDirectory(file);
    }

    /** Hidden entries are left out: macOS and Kubernetes put copies of other files there. */
    private static List<Path> entriesOf(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !entry.getFileName().toString().matches("\\..*|lost\\+found"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException(
                    "the plug-in folder " + folder
                            + (Files.isDirectory(folder) ? " cannot be read" : " is not a directory"),
                    e);
        }
    }
}
