package dev.perennial.internal.core.settings;

import dev.perennial.internal.core.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The values given for some settings; all others read as their defaults. Read them once, at construction. */
public final class Settings {
    public static final Settings DEFAULTS = new Settings(Map.of());

    private final Map<Setting<?>, List<String>> given;

    private Settings(Map<Setting<?>, List<String>> given) {
        this.given = given;
    }

    public Settings with(Setting<?> setting, String... values) {
        return with(setting, List.of(values));
    }

    /** Replaces the values of one setting, and refuses them at once if they are not valid. */
    public Settings with(Setting<?> setting, List<String> values) {
        Map<Setting<?>, List<String>> copy = new HashMap<>(given);
        copy.put(setting, List.copyOf(values));
        Settings changed = new Settings(copy);
        changed.get(setting);
        return changed;
    }

    public <T> T get(Setting<T> setting) {
        try {
            return setting.reader().apply(given.getOrDefault(setting, setting.defaults()));
        } catch (InputException e) {
            throw new InputException("--" + setting.name() + ": " + e.getMessage(), e);
        }
    }

    public boolean isGiven(Setting<?> setting) {
        return given.containsKey(setting);
    }
}
