package dev.perennial.internal.core.settings;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.plugin.LoadedPlugins;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The values given for some settings, and the plug-ins that were loaded. All other settings read as their defaults. Only
 * the factories of the Config records and the code that assembles a process read them.
 */
public final class Settings {
    public static final Settings DEFAULTS =
            new Settings(Map.of(), EnumSet.allOf(SettingLevel.class), LoadedPlugins.NONE);

    private final Map<Setting<?>, List<String>> given;
    private final Set<SettingLevel> levels;
    private final LoadedPlugins plugins;

    private Settings(Map<Setting<?>, List<String>> given, Set<SettingLevel> levels, LoadedPlugins plugins) {
        this.given = given;
        this.levels = levels;
        this.plugins = plugins;
    }

    public Settings with(Setting<?> setting, String... values) {
        return with(setting, List.of(values));
    }

    /** Replaces the values of one setting, and refuses them at once if they are not valid. */
    public Settings with(Setting<?> setting, List<String> values) {
        Map<Setting<?>, List<String>> copy = new HashMap<>(given);
        copy.put(setting, List.copyOf(values));
        Settings changed = new Settings(copy, levels, plugins);
        changed.get(setting);
        return changed;
    }

    /** The same values, but it is a bug to read a setting of another level. */
    public Settings restrictedTo(SettingLevel level) {
        return new Settings(given, EnumSet.of(level), plugins);
    }

    public Settings without(Collection<Setting<?>> unset) {
        Map<Setting<?>, List<String>> copy = new HashMap<>(given);
        unset.forEach(copy::remove);
        return new Settings(copy, levels, plugins);
    }

    /** As they were written. Empty if the setting was not given. */
    public List<String> givenValues(Setting<?> setting) {
        checkLevel(setting);
        return given.getOrDefault(setting, List.of());
    }

    public Settings withPlugins(LoadedPlugins loaded) {
        return new Settings(given, levels, loaded);
    }

    public LoadedPlugins plugins() {
        return plugins;
    }

    public <T> T get(Setting<T> setting) {
        checkLevel(setting);
        try {
            return setting.reader().apply(given.getOrDefault(setting, setting.defaults()));
        } catch (InputException e) {
            throw new InputException("--" + setting.name() + ": " + e.getMessage(), e);
        }
    }

    public boolean isGiven(Setting<?> setting) {
        checkLevel(setting);
        return given.containsKey(setting);
    }

    private void checkLevel(Setting<?> setting) {
        if (!levels.contains(setting.level())) {
            throw new IllegalArgumentException("--" + setting.name() + " has the level " + setting.level());
        }
    }
}
