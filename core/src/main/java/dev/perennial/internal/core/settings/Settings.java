package dev.perennial.internal.core.settings;

import dev.perennial.internal.core.InputException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The values given for some settings; all others read as their defaults. Read them once, at construction. */
public final class Settings {
    public static final Settings DEFAULTS = new Settings(Map.of(), EnumSet.allOf(SettingLevel.class));

    private final Map<Setting<?>, List<String>> given;
    private final Set<SettingLevel> levels;

    private Settings(Map<Setting<?>, List<String>> given, Set<SettingLevel> levels) {
        this.given = given;
        this.levels = levels;
    }

    public Settings with(Setting<?> setting, String... values) {
        return with(setting, List.of(values));
    }

    /** Replaces the values of one setting, and refuses them at once if they are not valid. */
    public Settings with(Setting<?> setting, List<String> values) {
        Map<Setting<?>, List<String>> copy = new HashMap<>(given);
        copy.put(setting, List.copyOf(values));
        Settings changed = new Settings(copy, levels);
        changed.get(setting);
        return changed;
    }

    /** The same values, but it is a bug to read a setting of another level. */
    public Settings restrictedTo(SettingLevel level) {
        return new Settings(given, EnumSet.of(level));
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
