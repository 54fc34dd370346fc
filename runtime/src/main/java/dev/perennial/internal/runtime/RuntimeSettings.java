package dev.perennial.internal.runtime;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.runtime.plugin.PluginLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings of a process as a whole. */
public final class RuntimeSettings {
    public static final Setting<Optional<Duration>> FOR = Setting.optional(
            SettingLevel.PROCESS, "for", "DURATION", ValueParsers::positiveDuration, "Stop after this long.");

    public static final Setting<Optional<Path>> PLUGINS = Setting.optional(
            SettingLevel.PROCESS,
            "plugins",
            "DIR",
            ValueParsers::directory,
            "Folder of plug-ins to load, in place of plugins/ in the installation.");

    private RuntimeSettings() {}

    /**
     * Adds the plug-ins of {@code --plugins}, or else those of the installation, whose path the launcher gives. The shipped
     * ones come last, so that a user's can replace them.
     */
    public static Settings loadPlugins(Settings settings) {
        Optional<Path> own = settings.get(PLUGINS)
                .or(() -> Optional.ofNullable(System.getProperty("perennial.home"))
                        .map(home -> Path.of(home, "plugins"))
                        .filter(Files::exists));
        return settings.withPlugins(PluginLoader.load(Stream.concat(own.stream(), PluginLoader.shippedFolder().stream())
                .toArray(Path[]::new)));
    }
}
