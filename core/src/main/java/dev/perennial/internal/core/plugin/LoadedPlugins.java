package dev.perennial.internal.core.plugin;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UrlFilter;
import java.util.List;

/** The plug-ins of one process, in the order in which they are asked. */
public record LoadedPlugins(List<Plugin<UrlFilter>> urlFilters, List<Plugin<ContentExtractor>> extractors) {
    public static final LoadedPlugins NONE = new LoadedPlugins(List.of(), List.of());
}
